import Fastify from 'fastify'
import { route } from 'route-contract'
import { fastifyContract } from 'route-contract/fastify'
import { cpuTime } from '../harness/cpu-time.js'
import { listenWithFastify } from '../server/listen.js'
import { COMPARED_CASES, COSTLY_CASES } from './costly-cases.js'

const accept = async () => ({})
const sendMessage = ({ message }, request, reply) => reply.code(400).send({ message })

/** Serves one case, as a plain Fastify route or from a contract. */
export async function setUp({ work, id }) {
  const found = [...COSTLY_CASES, ...COMPARED_CASES].find((each) => each.work === work)
  const { schema, part = 'body', hasErrorHandler } = found
  const app = Fastify()
  if (hasErrorHandler) app.setErrorHandler(sendMessage)
  if (id === 'plain') app.post('/', { schema: part === 'body' ? { body: schema } : {} }, accept)
  else app.register(fastifyContract({ it: route.post('/', { [part]: schema }) }, accept))
  const port = await listenWithFastify(app)
  return { port: () => port, cpuTime }
}
