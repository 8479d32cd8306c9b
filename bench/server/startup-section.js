import { comparison } from '../harness/comparison.js'
import { select } from '../harness/settings.js'
import { nanoseconds, whole } from '../harness/units.js'
import { FASTIFY_CONTENDERS } from './contenders.js'
import { measureStartUp, serverRoutes, withRoutes } from './measure-servers.js'

export const title = 'Start-up'

export async function run() {
  const figure = {
    results: await measureStartUp(withRoutes(select(FASTIFY_CONTENDERS), serverRoutes()), 5),
    unit: nanoseconds,
    against: 'plain',
  }
  return `${comparison([
    {
      ...figure,
      work: 'Start-up on Fastify, CPU time (TypeBox)',
      key: 'cpu',
      target: 0.5,
      goal: 0.25,
    },
    { ...figure, work: 'The same, by the clock', key: 'elapsed', target: 0.5, goal: 0.25 },
  ])}

From the start of the process to its first answer, with ${whole(serverRoutes())} routes, loading of modules included.`
}
