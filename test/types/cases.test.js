import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { createProject, root, TYPESCRIPT } from '../support/type-project.js'
import { schemaSources } from './schema-table.js'

t.setTimeout(300_000)

const folder = new URL('cases/', import.meta.url)
const cases = Object.fromEntries(
  readdirSync(folder).map((name) => [name, readFileSync(new URL(name, folder), 'utf8')]),
)
const project = createProject(t, { ...cases, ...schemaSources })

t.test(`the cases hold on TypeScript ${TYPESCRIPT}`, async (t) =>
  t.same(project.compile(TYPESCRIPT).faults, []),
)

t.test('and with bundler resolution and the strictest options', async (t) => {
  const options = {
    module: 'preserve',
    moduleResolution: 'bundler',
    exactOptionalPropertyTypes: true,
    noUncheckedIndexedAccess: true,
  }
  t.same(
    project.compile('7', options, [
      ...Object.keys(cases),
      'schemas-sinclair.ts',
      'schemas-typebox.ts',
    ]).faults,
    [],
  )
})

t.test('and with the types of Express 4', async (t) => {
  const paths = { express: [join(root, 'node_modules/@types/express-4/index.d.ts')] }
  t.same(project.compile('7', { paths }, ['express.ts', 'untyped-packages.d.ts']).faults, [])
})

t.test('what a user exports can be named in a declaration file', async (t) => {
  const options = { noEmit: false, declaration: true, emitDeclarationOnly: true, outDir: 'out' }
  t.same(
    project.compile('7', options, [
      'exported.ts',
      'generic.ts',
      'security.ts',
      'fetch.ts',
      'query.ts',
    ]).faults,
    [],
  )
  t.notMatch(project.read('out/exported.d.ts'), /node_modules|\/dist\/|: any\b/)
})

// Later compilers have dropped this resolution.
if (TYPESCRIPT === '5.9') {
  t.test('"module": "commonjs" finds every entry', async (t) => {
    const options = { module: 'commonjs', moduleResolution: 'node10', esModuleInterop: true }
    t.same(project.compile('5.9', options, ['exported.ts']).faults, [])
  })
}
