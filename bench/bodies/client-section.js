import { comparison } from '../harness/comparison.js'
import { select, settings } from '../harness/settings.js'
import { takeTurns } from '../harness/take-turns.js'
import { nanoseconds } from '../harness/units.js'
import { withWorkers } from '../harness/workers.js'
import { BODIES } from './values.js'

export const title = 'The client'

const CONTENDERS = [
  { id: 'ours', library: 'typebox' },
  { id: 'ours-checked', library: 'typebox', checkResponses: true },
  { id: 'ours-zod', library: 'zod' },
  { id: 'fetch', name: 'fetch and json()' },
]

export async function run() {
  const contenders = select(CONTENDERS)
  const jobs = contenders.map((options) => ({
    label: `client-${options.id}`,
    module: import.meta.resolve('./client-worker.js'),
    options,
  }))
  const { calls, rounds } = settings.quick ? { calls: 300, rounds: 3 } : { calls: 1000, rounds: 11 }
  const figures = []
  await withWorkers(jobs, async (workers) => {
    for (const name of ['page', 'feed', 'dates', 'codecs']) {
      for (const worker of workers) await worker.call('time', name, 3 * calls)
      const results = await takeTurns(contenders, rounds, async (_, index) => ({
        cpu: await workers[index].call('time', name, calls),
      }))
      const figure = { results, key: 'cpu', unit: nanoseconds, against: 'fetch' }
      const limits = BODIES[name].json ? {} : { target: 1.3, goal: 1.05 }
      figures.push(
        { ...figure, ...limits, work: `${BODIES[name].title}, TypeBox` },
        { ...figure, work: 'The same, with `checkResponses`', ours: 'ours-checked' },
        { ...figure, work: `${BODIES[name].title}, Zod`, ours: 'ours-zod' },
      )
    }
  })
  return `${comparison(figures)}

CPU for a call whose answer comes from memory. With Zod the client runs Zod's own parse too.`
}
