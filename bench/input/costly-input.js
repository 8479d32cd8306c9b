import assert from 'node:assert/strict'
import { comparison, verdict } from '../harness/comparison.js'
import { table } from '../harness/markdown.js'
import { settings } from '../harness/settings.js'
import { takeTurns } from '../harness/take-turns.js'
import { nanoseconds } from '../harness/units.js'
import { withWorkers } from '../harness/workers.js'
import { ask } from '../server/check-answers.js'
import { sendLoad, toBytes } from '../server/load.js'
import { COMPARED_CASES, COSTLY_CASES, HEAP_MB } from './costly-cases.js'

const CONTENDERS = [
  { id: 'ours', name: 'route-contract' },
  { id: 'plain', name: 'plain Fastify' },
]

const jobFor = (work, id, flags) => ({
  label: `input-costly-${id}`,
  module: import.meta.resolve('./costly-worker.js'),
  options: { work, id },
  flags,
})

const requestOf = ({ body, query = '' }) => ({
  path: `/${query && `?${query}`}`,
  type: 'application/json',
  body: body?.() ?? '{}',
})

/** The server's CPU time for some requests. */
async function cpuFor(worker, send) {
  const port = await worker.call('port')
  const start = await worker.call('cpuTime')
  await send(port)
  return (await worker.call('cpuTime')) - start
}

/** A row for one request to a server with a small heap, which ends if it needs more. */
const measureHeap = (costly) =>
  withWorkers(
    [jobFor(costly.work, 'ours', [`--max-old-space-size=${HEAP_MB}`])],
    async ([worker]) => {
      const { work, status } = costly
      let response
      const send = async (port) => (response = await ask(port, requestOf(costly)))
      const cpu = await cpuFor(worker, send).catch(() => undefined)
      if (!cpu) return [work, '–', '–', verdict(false)]
      assert.equal(response.status, status, `${work}: ${response.text}`)
      return [work, status, nanoseconds(cpu), verdict(true)]
    },
  )

const compare = (compared) =>
  withWorkers(
    CONTENDERS.map(({ id }) => jobFor(compared.work, id)),
    async (workers) => {
      const { work, status, requests, target } = compared
      const count = settings.quick ? 10 : requests
      const load = (port) => sendLoad(port, [toBytes(requestOf(compared))], count, status)
      const sample = async (_, index) => ({ cpu: (await cpuFor(workers[index], load)) / count })
      await takeTurns(CONTENDERS, settings.quick ? 1 : 3, sample)
      const results = await takeTurns(CONTENDERS, settings.quick ? 1 : 5, sample)
      return { work, results, key: 'cpu', unit: nanoseconds, against: 'plain', target }
    },
  )

export async function costlyInput() {
  const heapRows = []
  for (const costly of COSTLY_CASES) heapRows.push(await measureHeap(costly))
  const figures = []
  for (const compared of COMPARED_CASES) figures.push(await compare(compared))
  return `${table(['A body of 1 MiB', 'Status', 'Time', `A heap of ${HEAP_MB} MB`], heapRows)}

Each is the first request to a new Fastify server, whose heap is limited with \`--max-old-space-size\`. The schemas are TypeBox's unless a row says Zod.

${comparison(figures)}`
}
