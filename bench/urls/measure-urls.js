import { settings } from '../harness/settings.js'
import { takeTurns } from '../harness/take-turns.js'
import { withWorkers } from '../harness/workers.js'

export const ROUTES = 600

/**
 * Times `'build'` or `'match'`. Each contender gains `cpu`, for one URL, and `firstUse`, for
 * defining all routes and checking each once. A contender may have its own number of `routes`, of
 * which the first `timed` are used.
 */
export function measureUrls(work, contenders) {
  const { warmUp, rounds, milliseconds } = settings.quick
    ? { warmUp: 100, rounds: 3, milliseconds: 30 }
    : { warmUp: 500, rounds: 15, milliseconds: 100 }
  const jobs = contenders.map(({ id, routes = ROUTES, timed }) => ({
    label: `${work}-${id}-${routes}`,
    module: import.meta.resolve('./url-worker.js'),
    options: { id, work, routes, timed },
  }))
  return withWorkers(jobs, async (workers) => {
    for (const worker of workers) await worker.call('time', warmUp)
    return takeTurns(contenders, rounds, (_, index) => workers[index].call('time', milliseconds))
  })
}
