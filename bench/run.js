import { parseArgs } from 'node:util'
import { installPeers } from './harness/install-peers.js'
import { describeMachine } from './harness/machine.js'
import { settings } from './harness/settings.js'

// Loaded on demand, since some import the peers, which may not be installed yet.
const SECTIONS = {
  types: './types/types-section.js',
  editor: './types/editor-section.js',
  fastify: './server/fastify-section.js',
  bodies: './bodies/bodies-section.js',
  client: './bodies/client-section.js',
  express: './server/express-section.js',
  fetch: './server/fetch-section.js',
  startup: './server/startup-section.js',
  import: './server/import-section.js',
  build: './urls/build-section.js',
  match: './urls/match-section.js',
  size: './size/size-section.js',
  changes: './changes/changes-section.js',
  growth: './growth/growth-section.js',
  input: './input/input-section.js',
}
const SERVER_SECTIONS = ['fastify', 'express', 'fetch', 'startup']

const USAGE = `Usage: npm run bench -- [section ...] [--quick] [--only id,id] [--profile]

Sections: ${Object.keys(SECTIONS).join(', ')}; "server" is ${SERVER_SECTIONS.join(', ')}. The default is all.
  --quick    a short run on small inputs, to see that everything works
  --only     only these contenders, such as ours,plain or ours,find-my-way
  --profile  write a CPU profile of each measured process to bench/.scratch/profiles`

function readArguments() {
  const flag = { type: 'boolean', default: false }
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { quick: flag, profile: flag, help: flag, only: { type: 'string' } },
  })
  const names = positionals.flatMap((name) => (name === 'server' ? SERVER_SECTIONS : name))
  const unknown = names.find((name) => !Object.hasOwn(SECTIONS, name))
  if (unknown) throw new Error(`There is no section "${unknown}".`)
  return { ...values, names: names.length ? new Set(names) : Object.keys(SECTIONS) }
}

async function run({ names, quick, profile, only }) {
  Object.assign(settings, { quick, profile, only: only?.split(',') })
  installPeers()
  console.log(describeMachine())
  if (quick) {
    console.log(
      '\n**A quick run: the inputs are small and the times are rough, so quote none of it.**',
    )
  }
  for (const name of names) {
    const started = performance.now()
    try {
      const section = await import(SECTIONS[name])
      console.log(`\n## ${section.title}\n\n${await section.run()}`)
    } catch (error) {
      // A wrong answer voids its own section, and the others are still worth having.
      console.error(`\nThe section "${name}" failed:`, error)
      process.exitCode = 1
    }
    console.error(`(${name}: ${Math.round((performance.now() - started) / 1000)} s)`)
  }
}

let options
try {
  options = readArguments()
} catch (error) {
  console.error(`${error.message}\n\n${USAGE}`)
  process.exit(2)
}
if (options.help) console.log(USAGE)
else await run(options)
