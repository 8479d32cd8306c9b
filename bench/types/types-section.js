import { comparison } from '../harness/comparison.js'
import { select } from '../harness/settings.js'
import { LONG_SAMPLE } from '../harness/take-turns.js'
import { amount, nanoseconds, whole } from '../harness/units.js'
import { CONTENDERS } from './contenders.js'
import { measureChecks, typedRoutes, withProjects } from './measure-types.js'

export const title = 'Type checking'

export async function run() {
  const contenders = await withProjects(select(CONTENDERS))
  const on5 = { results: await measureChecks(contenders, 'typescript', 3), against: 'orpc' }
  const on7 = { results: await measureChecks(contenders, 'typescript-7', 3), against: 'orpc' }
  const counts = { key: 'instantiations', unit: amount, target: 0.65, goal: 0.33 }
  const times = { key: 'checkTime', unit: nanoseconds }
  return `${comparison([
    { work: 'Type instantiations, TypeScript 5.9 (TypeBox)', ...on5, ...counts },
    { work: 'Type instantiations, TypeScript 7', ...on7, ...counts },
    { work: 'Check time, TypeScript 5.9', ...on5, ...times },
    { work: 'Check time, TypeScript 7', ...on7, ...times },
  ])}

${whole(typedRoutes())} routes in groups of ten, with params, a query or a body, and two responses; each is declared, handled and called, and the caller reads both responses. The figures are the compiler's own, with \`skipLibCheck\`. TypeScript 7 shares the files among several checkers and counts the work of all. Hono has no response schemas, and has a client for each group, as its guide advises for large apps. A check that takes more than ${LONG_SAMPLE} s is run once; the others are medians of three.`
}
