import { measureBodies } from '../bodies/measure-bodies.js'
import { comparison } from '../harness/comparison.js'
import { select } from '../harness/settings.js'
import { nanoseconds, whole } from '../harness/units.js'
import { measureRequests, serverRoutes, withRoutes } from './measure-servers.js'

export const title = 'A fetch handler'

const SMALL = [
  { id: 'ours', app: 'fetch-ours' },
  { id: 'hono', app: 'hono', name: 'Hono', schemas: 'Zod 4' },
]
const LARGE = [
  { id: 'ours', app: 'ours-fetch', library: 'typebox' },
  { id: 'ours-zod', app: 'ours-fetch', library: 'zod' },
  { id: 'orpc', app: 'orpc-fetch', name: 'oRPC', schemas: 'Zod 4' },
]

export async function run() {
  const cpu = { key: 'cpu', unit: nanoseconds, target: 1 }
  const plan = { lives: 3, rounds: 5, warmUp: 25_000, requests: 5000 }
  const small = await measureRequests(withRoutes(select(SMALL), serverRoutes()), plan)
  const large = await measureBodies(select(LARGE), ['page', 'feed', 'order'])
  return `${comparison([
    { ...cpu, work: 'The small request, TypeBox', results: small, against: 'hono' },
    ...large.flatMap(({ title, results }) => [
      { ...cpu, work: `${title}, TypeBox`, results, against: 'orpc' },
      { ...cpu, work: `${title}, Zod`, results, against: 'orpc', ours: 'ours-zod' },
    ]),
  ])}

Server CPU for a request, each behind @hono/node-server. The small request is that of the Fastify section, among ${whole(serverRoutes())} routes.`
}
