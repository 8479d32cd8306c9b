import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { cases } from '../../conformance/url-cases.js'
import { namedSamples } from '../../support/samples.js'
import { root } from '../../support/scratch.js'
import { record } from '../../support/servers.js'
import { createToolProject } from '../../support/tool-project.js'
import { succeed } from '../package/install.js'
import { contract, fields } from './fixtures/calls.js'
import { show } from './fixtures/show.js'

const tools = join(root, 'test/tools/native')
const tool = (path) => join(tools, 'node_modules', path)
const read = (...path) => readFileSync(join(...path), 'utf8')
const fixtures = join(import.meta.dirname, 'fixtures')
const system = process.platform === 'darwin' ? 'osx-bin' : 'linux64-bin'

// The test's project finds its packages in the folder above, so Metro has to watch that too.
const BUILD = `
  const Metro = require('metro')
  const [entry, out, profile] = process.argv.slice(2)
  Metro.loadConfig({ config: 'metro.config.js' }).then((config) =>
    Metro.runBuild(
      Metro.mergeConfig(config, {
        watchFolders: [${JSON.stringify(tools)}],
        serializer: { getModulesRunBeforeMainModule: () => [], getPolyfills: () => [] },
        resolver: { useWatchman: false },
        reporter: { update() {} },
      }),
      { entry, out, platform: 'android', dev: false, minify: true, unstable_transformProfile: profile },
    ),
  )`

const cwd = await createToolProject(t, 'native', [
  ...namedSamples(join(root, 'docs/react-native.md')),
  ...readdirSync(fixtures).map((name) => [
    name.replace('under-jest', 'links.test'),
    read(fixtures, name),
  ]),
  ['url-contract.js', read(root, 'test/conformance/url-contract.js')],
  ['urls.json', JSON.stringify(cases.map(([url]) => url))],
  ['arbitraries.js', read(root, 'test/support/arbitraries.js')],
  ['app.js', "import './links'\nimport 'route-contract/client'\nimport 'route-contract/match'"],
  ['build.js', BUILD],
])
const node = (...args) => succeed(cwd, process.execPath, args)

t.test("Metro bundles the docs' app, and hermesc compiles it", async (t) => {
  await node('build.js', 'app.js', 'app.bundle.js', 'hermes-stable')
  await succeed(cwd, tool(`hermes-compiler/hermesc/${system}/hermesc`), [
    '-w',
    '-emit-binary',
    '-out',
    'app.hbc',
    'app.bundle.js',
  ])
  t.match(read(cwd, 'app.hbc'), 'UNAVAILABLE_SCREEN')
})

t.test('on Hermes', async (t) => {
  await node('build.js', 'on-hermes.js', 'test.bundle.js', 'default')
  const printed = await succeed(cwd, tool(`hermes-engine-cli/${system}/hermes`), [
    '-w',
    'test.bundle.js',
  ])
  t.match(printed, /^{"engine":"Hermes"/)
  const { table, trip, dates, band, client } = JSON.parse(printed)
  const wrong = cases.flatMap(([url, wanted], index) => {
    const read = Array.isArray(wanted) ? [wanted[0], wanted[1], wanted[2] ?? {}] : wanted
    const isRight = read instanceof RegExp ? read.test(table[index]) : show(read) === table[index]
    return isRight ? [] : [[url.slice(0, 80), table[index].slice(0, 200)]]
  })
  t.same(wrong, [], `${cases.length} URLs are read as the servers read them`)
  t.same(trip.wrong, [], `${trip.arrived} values come back as they were`)
  t.ok(trip.arrived > 500)
  const days = ['2026-12-01T00:00:00.000Z', ...Array(3).fill('INVALID_REQUEST')]
  t.same(dates, [days, days])
  t.same(band, { name: 'AC/DC' })
  t.match(client, { year: 2026, timeout: 'TimeoutError', events: /expo\/fetch/ })

  // The parts go to a real server, as the native layer would send them.
  const { method, url, parts } = client.request
  const body = parts.map(({ headers, string, uri }) => {
    const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`)
    return `--b\r\n${lines.join('')}\r\n${string ?? `bytes of ${uri}`}\r\n`
  })
  const server = await record(t, 'Fastify', contract)
  const headers = { 'content-type': 'multipart/form-data; boundary=b' }
  await server.send(new URL(url).pathname, { method, headers, body: `${body.join('')}--b--` })
  const {
    params,
    body: { cover, scans, ...others },
  } = server.take()
  t.strictSame([params, others], [{ name: 'AC/DC' }, fields])
  t.same(
    [cover.name, cover.type, await cover.text(), scans[0].name],
    ['cover.png', 'image/png', 'bytes of file:///a.png', 'scan.pdf'],
  )
})

t.test("under Jest, React Navigation's native linking follows links", async (t) => {
  const report = JSON.parse(await node(tool('jest/bin/jest.js'), '--no-watchman', '--json'))
  t.has(report, { success: true, numPassedTests: 8 })
})
