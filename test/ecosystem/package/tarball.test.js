import { copyFileSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import t from 'tap'
import { compile, root, run } from '../../support/scratch.js'
import { publint } from '../../tools/packaging/index.js'
import { installProject, manifestOf, pack, runReadme, succeed } from './install.js'

t.setTimeout(600_000)

const tarball = await pack(t)
const entries = Object.keys(manifestOf(root).exports)
  .filter((key) => key !== './package.json')
  .map((key) => `route-contract${key.slice(1)}`)
const WITH_PEERS = ['navigator', 'query', 'testing']
const except = (...names) => entries.filter((entry) => !names.includes(entry.split('/')[1]))

const lacks = (t, project, name) =>
  t.throws(
    () => createRequire(join(project, 'main.js')).resolve(name),
    { code: 'MODULE_NOT_FOUND' },
    `there is no ${name}`,
  )

/**
 * Adds a module that imports some entries, so that compiling the project checks their declarations.
 */
const addEntries = (project, names) =>
  writeFileSync(
    join(project, 'entries.ts'),
    names.map((name, index) => `export * as entry${index} from '${name}'\n`).join(''),
  )

async function requireEntries(t, project, names) {
  const script = `console.log(JSON.stringify(${JSON.stringify(names)}.map((name) => Object.keys(require(name)))))`
  const expected = await Promise.all(names.map(async (name) => Object.keys(await import(name))))
  t.same(
    JSON.parse(await succeed(project, process.execPath, ['--input-type=commonjs', '-e', script])),
    expected,
    `require() loads ${names.length} entries`,
  )
}

async function runFixture(t, project, name) {
  copyFileSync(new URL(`fixtures/${name}.ts`, import.meta.url), join(project, 'main.ts'))
  t.equal(
    await compile(project, { version: '5.9', skipLibCheck: false, declaration: true }),
    '',
    'it compiles, with every declaration file checked',
  )
  return JSON.parse(await succeed(project, process.execPath, ['main.js']))
}

t.test('publint and arethetypeswrong find nothing', async (t) => {
  const { messages } = await publint({
    pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer },
    strict: true,
  })
  t.same(messages, [])
  const attw = join(root, 'test/tools/packaging/node_modules/@arethetypeswrong/cli/dist/index.js')
  const { code, output } = await run(process.execPath, [
    attw,
    tarball,
    '--ignore-rules',
    'cjs-resolves-to-esm',
    '--no-definitely-typed',
  ])
  t.equal(code, 0, 'arethetypeswrong', { output })
  t.match(output, 'route-contract/client', 'it saw the entries')
})

t.test("with Fastify and no Express: the README's example", async (t) => {
  const project = await installProject(t, tarball, ['fastify', '@sinclair/typebox'])
  lacks(t, project, 'express')
  lacks(t, project, '@types/express/package.json')
  addEntries(project, except('express', ...WITH_PEERS))
  await runReadme(t, project)
  await requireEntries(t, project, except('express', ...WITH_PEERS))
})

t.test('with Express and no Fastify', async (t) => {
  const project = await installProject(t, tarball, [
    'express',
    '@types/express',
    '@sinclair/typebox',
  ])
  lacks(t, project, 'fastify')
  addEntries(project, except('fastify', ...WITH_PEERS))
  t.same(await runFixture(t, project, 'express-only'), { next: 8, year: 2001 })
  await requireEntries(t, project, except('fastify', ...WITH_PEERS))
})

t.test('with Zod, every other peer and no @sinclair/typebox', async (t) => {
  const project = await installProject(t, tarball, [
    'zod',
    'fastify',
    'express',
    '@types/express',
    '@react-navigation/routers',
    '@tanstack/query-core',
    'json-schema-faker',
  ])
  lacks(t, project, '@sinclair/typebox')
  addEntries(project, entries)
  writeFileSync(
    join(project, 'common.cts'),
    `import { href } from 'route-contract'\nexport const url: '/books/7' = href('/books/:id', { params: { id: 7 } })\n`,
  )
  t.same(await runFixture(t, project, 'zod-only'), { next: 8, refused: ['id'] })
  t.equal(
    await succeed(project, process.execPath, ['-p', "require('./common.cjs').url"]),
    '/books/7\n',
    'CommonJS gets the types too',
  )
  await requireEntries(t, project, entries)
})

t.test('the command, in a project with nothing else', async (t) => {
  const cwd = await installProject(t, tarball, [])
  const command = (line) =>
    run('npx', ['--no-install', 'route-contract', ...line.split(' ')], { cwd })
  writeFileSync(
    join(cwd, 'old.js'),
    "import { defineContract } from 'route-contract'\nexport const contract = defineContract({ home: '/' })",
  )
  writeFileSync(join(cwd, 'new.ts'), "const path: string = '/start'\nexport default { home: path }")
  t.equal((await command('snapshot old.js --out old.json')).code, 0)
  t.match(await command('check new.ts --against old.json'), {
    code: 2,
    output: /^route-contract: .*npm install --save-dev jiti"\n$/,
  })
  symlinkSync(join(root, 'node_modules/jiti'), join(cwd, 'node_modules/jiti'))
  t.match(await command('check new.ts --against old.json'), {
    code: 1,
    output: 'GET / has been removed',
  })
})
