import { comparison } from '../harness/comparison.js'
import { settings } from '../harness/settings.js'
import { takeTurns } from '../harness/take-turns.js'
import { nanoseconds, whole } from '../harness/units.js'
import { withWorkers } from '../harness/workers.js'
import { serverRoutes } from '../server/measure-servers.js'

export const title = 'Comparing contracts'

export async function run() {
  const routes = serverRoutes()
  const contenders = [
    { id: 'ours', changed: 10 },
    { id: 'ours-all', changed: routes },
    { id: 'start', name: 'starting Fastify on one' },
  ]
  const results = await takeTurns(contenders, settings.quick ? 1 : 5, ({ id, changed }) => {
    const job = {
      label: `changes-${id}`,
      module: import.meta.resolve('./changes-worker.js'),
      options: { routes, changed },
    }
    return withWorkers([job], ([worker]) => worker.call('measure'))
  })
  const figure = { results, key: 'cpu', unit: nanoseconds, against: 'start', target: 1 }
  return `${comparison([
    { ...figure, work: 'Ten routes have a breaking change' },
    { ...figure, work: 'Every route has one', ours: 'ours-all' },
  ])}

Two contracts of ${whole(routes)} routes, in a fresh process whose modules have been loaded.`
}
