import Fastify from 'fastify'
import { route } from 'route-contract'
import { fastifyContract } from 'route-contract/fastify'
import { cpuTime } from '../harness/cpu-time.js'
import { listenWithFastify } from '../server/listen.js'
import { COMPARED_CASES, COSTLY_CASES } from './costly-cases.js'

const accept = async () => ({})

/** Serves one case, as a plain Fastify route or from a contract. */
export async function setUp({ work, id }) {
  const { schema, part = 'body' } = [...COSTLY_CASES, ...COMPARED_CASES].find(
    (each) => each.work === work,
  )
  const app =
    id === 'plain'
      ? Fastify().post('/', { schema: part === 'body' ? { body: schema } : {} }, accept)
      : Fastify().register(fastifyContract({ it: route.post('/', { [part]: schema }) }, accept))
  const port = await listenWithFastify(app)
  return { port: () => port, cpuTime }
}
