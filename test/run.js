// Runs the test files, two at a time: `node test/run.js`, or `node test/run.js ecosystem`. They use
// tap's assertions, but its own runner adds two seconds of loaders to each file.
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { run } from './support/scratch.js'

const SLOW = /^(types|example|docs|recipes|schema|conformance|faults)/

function listFiles(wanted) {
  const areas = readdirSync('test', { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .filter((name) => (wanted.length ? wanted.includes(name) : !/^(ecosystem|tools)$/.test(name)))
    .sort((a, b) => SLOW.test(b) - SLOW.test(a))
  return areas.flatMap((area) =>
    readdirSync(join('test', area), { recursive: true })
      .filter((name) => name.endsWith('.test.js') && !/node_modules|\.scratch/.test(name))
      .map((name) => join('test', area, name)),
  )
}

/** Runs of `npm test`'s files that are too slow for it: older compilers, and longer properties. */
const AGAIN = [
  [
    { TYPESCRIPT: '5.9' },
    /^test.(recipes|types.(cases|agreement|messages))|types.test|samples.test/,
  ],
  [{ TYPESCRIPT: '6' }, /types.cases/],
  [{ SCALE: '6', SEED: '2' }, /random-changes/],
  [
    { SCALE: '3', SEED: '2' },
    /filter|generated|same-meaning|library-oracle|bounded-work|own-document/,
  ],
]

const areas = process.argv.slice(2)
const files = listFiles(areas).map((name) => ({ name }))
if (areas.includes('ecosystem')) {
  for (const [env, pattern] of AGAIN) {
    const names = listFiles([]).filter((name) => pattern.test(name))
    files.push(...names.map((name) => ({ name, env })))
  }
}
const waiting = [...files]
const counts = { tests: 0, pass: 0, fail: 0 }
let finished = 0

async function runFile({ name, env }) {
  const started = performance.now()
  const options = { env: { TAP_TIMEOUT: '300', ...env }, maxBuffer: Infinity }
  const { code, output } = await run(process.execPath, [name], options)
  const [, total = 0, pass = 0] = /^# \{ total: (\d+), pass: (\d+)/m.exec(output) ?? []
  const isGood = code === 0 && +pass > 0
  counts.tests += +total
  counts.pass += +pass
  counts.fail += isGood ? 0 : Math.max(1, total - pass)
  if (!isGood) console.log(output.replace(/^ *ok \d+ .*\n/gm, ''))
  const seconds = ((performance.now() - started) / 1000).toFixed(1)
  const title = [name, ...Object.entries(env ?? {}).map((pair) => pair.join('='))].join(' ')
  console.log(`${isGood ? 'ok' : 'not ok'} ${++finished} - ${title} (${pass} in ${seconds} s)`)
}

async function work() {
  while (waiting.length) await runFile(waiting.shift())
}

await Promise.all([work(), work()])
console.log(`1..${files.length}`)
for (const [name, count] of Object.entries(counts)) console.log(`# ${name} ${count}`)
process.exitCode = counts.fail || !finished ? 1 : 0
