import Fastify from 'fastify'
import { fastifyContract } from 'route-contract/fastify'
import { listenWithFastify } from '../../server/listen.js'
import { ourContract } from '../our-contracts.js'
import { answerTo, BODIES, receiptFor } from '../values.js'

export function start(library) {
  const toHandler = ([name, { posted }]) => [
    name,
    async ({ body, query }) => (posted ? receiptFor(body) : answerTo(name, query.broken)),
  ]
  const handlers = Object.fromEntries(Object.entries(BODIES).map(toHandler))
  return listenWithFastify(Fastify().register(fastifyContract(ourContract(library), handlers)))
}
