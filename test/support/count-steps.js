// Counts the functions and blocks of the package that run, with V8's coverage counters. Import it
// before the package, so that V8 compiles the package with them.
import { Session } from 'node:inspector/promises'

const session = new Session()
session.connect()
await session.post('Profiler.enable')
await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true })

const DIST = new URL('../../dist/', import.meta.url).href

/** The steps that the package takes for some work. */
export async function countSteps(work) {
  // Taking the counts resets them.
  await session.post('Profiler.takePreciseCoverage')
  await work()
  const { result } = await session.post('Profiler.takePreciseCoverage')
  return result
    .filter(({ url }) => url.startsWith(DIST))
    .flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges))
    .reduce((steps, { count }) => steps + count, 0)
}
