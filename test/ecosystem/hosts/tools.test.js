import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { namedSamples } from '../../support/samples.js'
import { root, run } from '../../support/scratch.js'
import { createToolProject } from '../../support/tool-project.js'

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8')

const cwd = await createToolProject(t, 'hosts', [
  ...namedSamples(join(root, 'docs/testing.md')).filter(([name]) => name.startsWith('jest')),
  ['app.test.js', fixture('under-jest.cjs')],
  ['traced.cjs', fixture('traced.cjs')],
])
const faker = 'node_modules/json-schema-faker'
symlinkSync(join(root, faker), join(cwd, faker))

t.test("the package runs under Jest, with the docs' set-up", async (t) => {
  const jest = join(root, 'test/tools/hosts/node_modules/jest/bin/jest.js')
  const { code, output } = await run(process.execPath, [jest, '--no-watchman'], { cwd })
  t.equal(code, 0, 'it ends well', { output })
  t.match(output, /4 passed/)
})

t.test('OpenTelemetry names a contract route as it does a hand-written one', async (t) => {
  const { code, output, stdout } = await run(process.execPath, ['traced.cjs'], { cwd })
  t.equal(code, 0, 'it ends well', { output })
  const { express, fastify } = JSON.parse(stdout)
  const routeOf = (spans) => spans.find(({ name }) => name.startsWith('GET')).route
  t.same(Object.values(express).map(routeOf), [
    '/own/books/:id',
    '/api/books/:id',
    '/api/files/*path',
  ])
  const handlerOf = (spans) => spans.find(({ name }) => name.startsWith('handler')).name
  t.same([fastify.own, fastify.ours].map(handlerOf), ['handler - showBook', 'handler - showBook'])
})
