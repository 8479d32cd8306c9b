import assert from 'node:assert/strict'
import { comparison } from '../harness/comparison.js'
import { select, settings } from '../harness/settings.js'
import { takeTurns } from '../harness/take-turns.js'
import { nanoseconds } from '../harness/units.js'
import { withWorkers } from '../harness/workers.js'
import { ask, checkAnswer } from '../server/check-answers.js'
import { sendLoad, toBytes } from '../server/load.js'
import { BODIES, receiptFor } from './values.js'

export const title = 'Realistic bodies on Fastify'

const CONTENDERS = [
  { id: 'ours', app: 'ours', library: 'typebox' },
  { id: 'plain', app: 'plain', name: 'plain Fastify', schemas: 'TypeBox' },
  { id: 'ours-zod', app: 'ours', library: 'zod' },
  { id: 'orpc', app: 'orpc', name: 'oRPC', schemas: 'Zod 4' },
  { id: 'ts-rest', app: 'ts-rest', name: 'ts-rest', schemas: 'Zod 3' },
]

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

export async function run() {
  const contenders = select(CONTENDERS)
  const jobs = contenders.map((options) => ({
    label: `bodies-${options.id}`,
    module: import.meta.resolve('./server-worker.js'),
    options,
  }))
  const figures = []
  await withWorkers(jobs, async (workers) => {
    for (const [name, body] of Object.entries(BODIES)) {
      const all = await measure(contenders, workers, toExchange(name, body))
      const only = (...ids) => ({
        results: all.filter(({ id }) => ids.includes(id)),
        key: 'cpu',
        unit: nanoseconds,
        goal: 0.8,
      })
      figures.push(
        {
          ...only('ours', 'plain'),
          work: `${body.title}, TypeBox`,
          against: 'plain',
          target: 1.15,
        },
        {
          ...only('ours-zod', 'orpc', 'ts-rest'),
          work: `${body.title}, Zod`,
          ours: 'ours-zod',
          against: 'orpc',
          target: 1,
        },
      )
    }
  })
  return `${comparison(figures)}

Server CPU for a request, with each contender's response check on. Plain Fastify's serializer checks only part of a schema.`
}
