import { comparison } from '../harness/comparison.js'
import { select, settings } from '../harness/settings.js'
import { takeTurns } from '../harness/take-turns.js'
import { nanoseconds } from '../harness/units.js'
import { withWorkers } from '../harness/workers.js'

export const title = 'Importing'

const CONTENDERS = [
  { id: 'ours', specifier: 'route-contract/fastify' },
  { id: 'plain', specifier: 'fastify', name: 'Fastify' },
  { id: 'typebox', specifier: 'typebox/schema', name: 'our validator alone' },
]

export async function run() {
  const results = await takeTurns(select(CONTENDERS), settings.quick ? 1 : 11, (options) => {
    const module = import.meta.resolve('./import-worker.js')
    const job = { label: `import-${options.id}`, module, options }
    return withWorkers([job], ([worker]) => worker.call('usage'))
  })
  const work = 'Importing `route-contract/fastify`'
  return `${comparison([{ work, results, key: 'elapsed', unit: nanoseconds, against: 'plain' }])}

By the clock, in a fresh process.`
}
