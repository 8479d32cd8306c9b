// Runs the test files, two at a time: `node test/run.js`, or `node test/run.js ecosystem`. They use
// tap's assertions, but its own runner adds two seconds of loaders to each file.
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { run } from './support/scratch.js'

const SLOW = /^(types|example|docs|recipes|schema|conformance)/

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

const files = listFiles(process.argv.slice(2))
const waiting = [...files]
const counts = { tests: 0, pass: 0, fail: 0 }
let finished = 0

async function runFile(name) {
  const started = performance.now()
  const options = { env: { TAP_TIMEOUT: '300' }, maxBuffer: Infinity }
  const { code, output } = await run(process.execPath, [name], options)
  const [, total = 0, pass = 0] = /^# \{ total: (\d+), pass: (\d+)/m.exec(output) ?? []
  const isGood = code === 0 && +pass > 0
  counts.tests += +total
  counts.pass += +pass
  counts.fail += isGood ? 0 : Math.max(1, total - pass)
  if (!isGood) console.log(output.replace(/^ *ok \d+ .*\n/gm, ''))
  const seconds = ((performance.now() - started) / 1000).toFixed(1)
  console.log(`${isGood ? 'ok' : 'not ok'} ${++finished} - ${name} (${pass} in ${seconds} s)`)
}

async function work() {
  while (waiting.length) await runFile(waiting.shift())
}

await Promise.all([work(), work()])
console.log(`1..${files.length}`)
for (const [name, count] of Object.entries(counts)) console.log(`# ${name} ${count}`)
process.exitCode = counts.fail || !finished ? 1 : 0
