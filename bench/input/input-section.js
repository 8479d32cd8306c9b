import { scaling } from '../harness/scaling.js'
import { settings } from '../harness/settings.js'
import { takeTurns } from '../harness/take-turns.js'
import { bytes, nanoseconds } from '../harness/units.js'
import { withWorkers } from '../harness/workers.js'
import { checkAnswer } from '../server/check-answers.js'
import { sendLoad, toBytes } from '../server/load.js'
import { costlyInput } from './costly-input.js'
import { BODY_CASES, SCALES, URL_CASES } from './cases.js'

/** About ten times. A cost that grew with the square of the input would be a hundred. */
const LIMIT = 15

const plan = () =>
  settings.quick
    ? { rounds: 1, milliseconds: 20, requests: 100 }
    : { rounds: 5, milliseconds: 60, requests: 2000 }

/** Two rows, of time and of memory, from a function that samples one scale. */
async function measure(work, sample) {
  const scales = SCALES.map((scale) => ({ scale }))
  await takeTurns(scales, 1, sample)
  const results = await takeTurns(scales, plan().rounds, sample)
  return [
    { work: `${work}: time`, results, key: 'cpu', unit: nanoseconds, limit: LIMIT },
    { work: `${work}: memory`, results, key: 'memory', unit: bytes, limit: LIMIT },
  ]
}

const measureUrls = () =>
  withWorkers(
    [{ label: 'input-urls', module: import.meta.resolve('./url-worker.js') }],
    async ([worker]) => {
      const rows = []
      for (const [index, { work }] of URL_CASES.entries()) {
        rows.push(
          ...(await measure(work, ({ scale }) =>
            worker.call('sample', index, scale, plan().milliseconds),
          )),
        )
      }
      return rows
    },
  )

async function sampleBody(worker, exchange, requests) {
  const port = await worker.call('port')
  await checkAnswer(port, exchange)
  await worker.call('begin')
  await sendLoad(port, [toBytes(exchange)], requests)
  const { cpu, memory } = await worker.call('end')
  return { cpu: cpu / requests, memory: memory / requests }
}

const measureBodies = (framework) =>
  withWorkers(
    [
      {
        label: `input-${framework}`,
        module: import.meta.resolve('./body-worker.js'),
        options: { framework },
      },
    ],
    async ([worker]) => {
      const rows = []
      for (const { work, make } of BODY_CASES) {
        rows.push(
          ...(await measure(`${work}, on ${framework}`, ({ scale }) =>
            sampleBody(worker, make(scale), plan().requests / scale),
          )),
        )
      }
      return rows
    },
  )

export const title = 'Growth with the size of the input'

export async function run() {
  const rows = [
    ...(await measureUrls()),
    ...(await measureBodies('Fastify')),
    ...(await measureBodies('Express')),
  ]
  return `${scaling(
    SCALES.map((scale) => `${scale} × the input`),
    rows,
  )}

route-contract alone, with TypeBox and the default limits. URLs go straight to the matcher, since Node refuses a request line past 16 kB. Bodies go over a socket, so their figures include the fixed cost of a request. Time is CPU time. Memory is all that is allocated on the JavaScript heap, which leaves out Node's buffers.

${await costlyInput()}`
}
