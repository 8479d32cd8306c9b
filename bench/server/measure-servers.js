import { settings } from '../harness/settings.js'
import { medians, takeTurns } from '../harness/take-turns.js'
import { withWorkers } from '../harness/workers.js'
import { listLoad, listRoutes, toExchange } from './api.js'
import { checkAnswer, checkRefusals } from './check-answers.js'
import { sendLoad, toBytes } from './load.js'

export const withRoutes = (contenders, routes) =>
  contenders.map((contender) => ({ ...contender, routes }))
export const serverRoutes = () => (settings.quick ? 100 : 1000)

const toJob = (work, { app, routes }) => ({
  label: `${work}-${app}-${routes}`,
  module: import.meta.resolve('./server-worker.js'),
  options: { app, routes },
})

/** Checks and warms a server, and returns a function that takes one sample. */
async function prepare(worker, { app, routes, unchecked }, { warmUp, requests }) {
  const port = await worker.call('port')
  const everyRoute = listRoutes(routes).map(toExchange)
  // Asking every route also makes the memory figure hold whatever a server compiles on first use.
  await sendLoad(port, everyRoute.map(toBytes), routes)
  const exchanges = listLoad(routes)
  for (const exchange of exchanges) await checkAnswer(port, exchange)
  if (!unchecked) await checkRefusals(port, app)

  const load = exchanges.map(toBytes)
  await sendLoad(port, load, warmUp)
  return async () => {
    const before = await worker.call('usage')
    await sendLoad(port, load, requests)
    const after = await worker.call('usage')
    return { cpu: (after.cpu - before.cpu) / requests, memory: after.memory }
  }
}

/**
 * Each contender gains the server's `cpu` for a request and its resident `memory` after load.
 * Processes differ by the luck of the JIT and the collector, so each server has several `lives`.
 */
export async function measureRequests(contenders, plan) {
  const { lives, rounds, ...load } = settings.quick
    ? { lives: 1, rounds: 3, warmUp: 1000, requests: 300 }
    : plan
  const all = []
  for (let life = 0; life < lives; life++) {
    await withWorkers(
      contenders.map((contender) => toJob('requests', contender)),
      async (workers) => {
        const samplers = []
        for (const [index, worker] of workers.entries()) {
          samplers.push(await prepare(worker, contenders[index], load))
        }
        all.push(await takeTurns(contenders, rounds, (_, index) => samplers[index]()))
      },
    )
  }
  return contenders.map((contender, index) => ({
    ...contender,
    ...medians(all.map(({ [index]: { cpu, memory } }) => ({ cpu, memory }))),
  }))
}

/**
 * Each contender gains the `cpu` and the `elapsed` time from the start of its process to its first
 * answer.
 */
export function measureStartUp(contenders, rounds) {
  return takeTurns(contenders, settings.quick ? 1 : rounds, (contender) =>
    withWorkers([toJob('startup', contender)], async ([worker]) => {
      const port = await worker.call('port')
      const [exchange] = listLoad(1)
      await sendLoad(port, [toBytes(exchange)], 1)
      const { cpu, elapsed } = await worker.call('usage')
      await checkAnswer(port, exchange)
      return { cpu, elapsed }
    }),
  )
}
