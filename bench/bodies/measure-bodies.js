import assert from 'node:assert/strict'
import { settings } from '../harness/settings.js'
import { takeTurns } from '../harness/take-turns.js'
import { withWorkers } from '../harness/workers.js'
import { ask, checkAnswer } from '../server/check-answers.js'
import { sendLoad, toBytes } from '../server/load.js'
import { BODIES, receiptFor } from './values.js'

function toExchange(name, { value, json = value, posted }) {
  if (!posted) return { path: `/${name}`, expected: json }
  return {
    path: `/${name}`,
    type: 'application/json',
    body: JSON.stringify(json),
    expected: receiptFor(value),
  }
}

/** Shows that a server gives the right answer, and that its check is on. */
async function check(port, { id }, exchange) {
  await checkAnswer(port, exchange)
  const wrong = exchange.body
    ? { ...exchange, body: exchange.body.replace('@', '') }
    : { path: `${exchange.path}?broken=1` }
  assert.equal(
    (await ask(port, wrong)).status,
    exchange.body ? 400 : 500,
    `${id} took a wrong body at ${exchange.path}`,
  )
}

async function measure(contenders, workers, exchange) {
  const { warmUp, requests, rounds } = settings.quick
    ? { warmUp: 1000, requests: 300, rounds: 3 }
    : { warmUp: 5000, requests: 1000, rounds: 9 }
  const load = [toBytes(exchange)]
  const ports = await Promise.all(workers.map((worker) => worker.call('port')))
  for (const [index, port] of ports.entries()) {
    await sendLoad(port, load, warmUp)
    await check(port, contenders[index], exchange)
  }
  return takeTurns(contenders, rounds, async (_, index) => {
    const before = await workers[index].call('cpu')
    await sendLoad(ports[index], load, requests)
    return { cpu: ((await workers[index].call('cpu')) - before) / requests }
  })
}

/** For each of some bodies, its title and each contender's server `cpu` for a request. */
export function measureBodies(contenders, names = Object.keys(BODIES)) {
  const jobs = contenders.map((options) => ({
    label: `bodies-${options.app}-${options.id}`,
    module: import.meta.resolve('./server-worker.js'),
    options,
  }))
  return withWorkers(jobs, async (workers) => {
    const measured = []
    for (const name of names) {
      const results = await measure(contenders, workers, toExchange(name, BODIES[name]))
      measured.push({ title: BODIES[name].title, results })
    }
    return measured
  })
}
