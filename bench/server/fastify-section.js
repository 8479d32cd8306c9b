import { comparison } from '../harness/comparison.js'
import { select } from '../harness/settings.js'
import { bytes, nanoseconds, whole } from '../harness/units.js'
import { FASTIFY_CONTENDERS } from './contenders.js'
import { measureRequests, serverRoutes, withRoutes } from './measure-servers.js'

export const title = 'A request on Fastify'

export async function run() {
  const results = await measureRequests(withRoutes(select(FASTIFY_CONTENDERS), serverRoutes()), {
    lives: 3,
    rounds: 5,
    warmUp: 25_000,
    requests: 5000,
  })
  return `${comparison([
    {
      work: 'Server CPU for a request (TypeBox)',
      results,
      key: 'cpu',
      unit: nanoseconds,
      against: 'plain',
      target: 1.05,
      goal: 0.9,
    },
    {
      work: 'Resident memory after load',
      results,
      key: 'memory',
      unit: bytes,
      against: 'plain',
      target: 1,
      goal: 0.7,
    },
  ])}

${whole(serverRoutes())} routes, each with its own schemas: an integer param, a query and a JSON answer, with the response check on. Every route is asked once; then 100 of them take the load, over ten keep-alive connections. Plain Fastify's serializer checks only part of a response schema. Hono runs on its own Node server and checks the answer in its handler. oRPC uses its OpenAPI handler for Fastify. ts-rest's adapters declare version 4 of Fastify and Express, and run on the same version 5 as the rest.`
}
