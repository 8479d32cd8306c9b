import { comparison } from '../harness/comparison.js'
import { select } from '../harness/settings.js'
import { bytes, nanoseconds, whole } from '../harness/units.js'
import { EXPRESS_CONTENDERS } from './contenders.js'
import { measureRequests, serverRoutes, withRoutes } from './measure-servers.js'

export const title = 'A request on Express'

export async function run() {
  const results = await measureRequests(withRoutes(select(EXPRESS_CONTENDERS), serverRoutes()), {
    lives: 3,
    rounds: 5,
    warmUp: 14_000,
    requests: 2000,
  })
  return `${comparison([
    {
      work: 'Server CPU for a request (TypeBox)',
      results,
      key: 'cpu',
      unit: nanoseconds,
      against: 'plain',
      target: 0.9,
      goal: 0.7,
    },
    { work: 'Resident memory after load', results, key: 'memory', unit: bytes, against: 'plain' },
  ])}

The same ${whole(serverRoutes())} routes and load as on Fastify. The peers have all their routes on one router, which Express searches in order.`
}
