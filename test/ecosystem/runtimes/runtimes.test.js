// The files of docs/fetch.md and the packed package, on each runtime that the page names.
import { spawn } from 'node:child_process'
import { existsSync, readdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { build } from 'esbuild'
import t from 'tap'
import { checkFetchPage } from '../../support/check-fetch-page.js'
import { loadSamples } from '../../support/load-samples.js'
import { namedSamples } from '../../support/samples.js'
import { root, run } from '../../support/scratch.js'
import { createToolProject } from '../../support/tool-project.js'

const tools = join(root, 'test/tools/runtimes/node_modules')
const { contract } = await (await loadSamples(t, 'docs/fetch.md'))('contract.js')
const samples = namedSamples(join(root, 'docs/fetch.md'))
const forNext = samples.filter(([name]) => /^(contract|handlers|route)\./.test(name))
const env = {
  NEXT_TELEMETRY_DISABLED: '1',
  DENO_NO_UPDATE_CHECK: '1',
  DO_NOT_TRACK: '1',
  NO_COLOR: '1',
}

const cwd = await createToolProject(t, 'runtimes', [
  ...samples.filter(([name]) => /^(contract|handlers|worker)\./.test(name)),
  ...forNext.map(([name, source]) => [`site/app/api/[...path]/${name}`, source]),
  ['site/package.json', '{}'],
  ['site/next.config.mjs', `export default { turbopack: { root: ${JSON.stringify(root)} } }`],
  [
    'upload.js',
    `import { Type } from '@sinclair/typebox'
    import { file, multipart, route } from 'route-contract'
    import { createClient } from 'route-contract/client'
    const body = multipart(Type.Object({ files: Type.Array(file()), note: Type.Any(), lines: Type.String() }))
    const fetch = async (_url, init) => (console.log(await new Response(init.body).text()), new Response())
    await createClient({ upload: route.put('/', { body }) }, { fetch }).upload({
      body: { files: [new Blob(['a']), new File(['a'], '')], note: null, lines: 'a\\nb' },
    })`,
  ],
  [
    'bun.js',
    `import worker from './worker.ts'\nconsole.log(Bun.serve({ ...worker, port: 0, hostname: '127.0.0.1' }).url.href)`,
  ],
])

/** The tools are installed with no scripts, so a program stands in its platform's own package. */
const programIn = (scope, name) =>
  readdirSync(join(tools, scope))
    .map((platform) => join(tools, scope, platform, name))
    .find(existsSync)

/** Starts a server, and gives the origin that it prints. */
function start(t, command, args) {
  const server = spawn(command, args, { cwd, env: { ...process.env, ...env } })
  t.teardown(() => server.kill('SIGKILL'))
  let output = ''
  return new Promise((resolve, reject) => {
    const hear = (chunk) => {
      const origin = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec((output += chunk))
      if (origin) resolve(origin[0])
    }
    server.stdout.on('data', hear)
    server.stderr.on('data', hear)
    server.on('exit', () => reject(Error(output)))
  })
}

t.test('workerd, with no flag for Node', async (t) => {
  const { outputFiles } = await build({
    entryPoints: [join(cwd, 'worker.ts')],
    bundle: true,
    format: 'esm',
    conditions: ['workerd', 'worker'],
    write: false,
  })
  const { Miniflare } = createRequire(tools + '/')('miniflare')
  const worker = new Miniflare({
    modules: true,
    script: outputFiles[0].text,
    compatibilityDate: '2026-01-01',
    bindings: { REGION: 'north' },
    host: '127.0.0.1',
    cf: false,
  })
  t.teardown(() => worker.dispose())
  const { origin } = await worker.ready
  await checkFetchPage(t, contract, origin)
  const { headers } = await fetch(`${origin}/api/clock`, { method: 'HEAD' })
  t.equal(headers.get('x-region'), 'north')
})

t.test('Bun', async (t) =>
  checkFetchPage(
    t,
    contract,
    await start(t, programIn('@oven', 'bin/bun'), ['--no-install', 'bun.js']),
  ),
)

t.test("Bun's FormData gets a name for each blob", async (t) => {
  const bun = programIn('@oven', 'bin/bun')
  const { output } = await run(bun, ['--no-install', 'upload.js'], { cwd, env })
  t.same(output.match(/filename=".*"/g), Array(4).fill('filename="blob"'), { output })
})

t.test('Deno', async (t) => {
  const options =
    '--no-config --sloppy-imports --node-modules-dir=manual --allow-read --host=127.0.0.1 --port=0'
  const origin = await start(t, programIn('@deno', 'deno'), [
    'serve',
    ...options.split(' '),
    'worker.ts',
  ])
  await checkFetchPage(t, contract, origin)
})

t.test('Next.js, whose build checks the types of a route handler', async (t) => {
  const next = join(tools, 'next/dist/bin/next')
  const { code, output } = await run(process.execPath, [next, 'build', 'site'], { cwd, env })
  t.equal(code, 0, 'it builds', { output })
  const origin = await start(t, process.execPath, [
    next,
    'start',
    'site',
    '-H',
    '127.0.0.1',
    '-p',
    '0',
  ])
  await checkFetchPage(t, contract, origin)
})
