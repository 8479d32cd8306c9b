import { comparison } from '../harness/comparison.js'
import { select } from '../harness/settings.js'
import { LONG_SAMPLE } from '../harness/take-turns.js'
import { nanoseconds, whole } from '../harness/units.js'
import { CONTENDERS } from './contenders.js'
import { measureCompletions, typedRoutes, withProjects } from './measure-types.js'

export const title = 'The editor'

export async function run() {
  const results = await measureCompletions(await withProjects(select(CONTENDERS)), {
    warmUp: 1,
    rounds: 5,
  })
  return `${comparison([{ work: 'Time to a completion after an edit (TypeBox)', results, key: 'completion', unit: nanoseconds, against: 'orpc' }])}

TypeScript 5.9's language service lists the properties of one response's body, in the same projects of ${whole(typedRoutes())} routes. The time is by the clock, with the project already loaded: a median of five, or one run where that takes more than ${LONG_SAMPLE} s.`
}
