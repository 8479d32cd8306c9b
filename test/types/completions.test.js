import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import ts from 'typescript'
import { createProject } from '../support/type-project.js'

t.setTimeout(300_000)

const HEAD = `import { createUrlBuilder, href } from 'route-contract'
import { createClient } from 'route-contract/client'
import { admin, contract, pages } from './shop.js'
const url = createUrlBuilder(contract)
`

const project = createProject(t, {
  'shop.ts': readFileSync(new URL('cases/shop.ts', import.meta.url), 'utf8'),
})
const edited = join(project.folder, 'edited.ts')
let text = ''

const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
  getCompilationSettings: () =>
    ts.convertCompilerOptionsFromJson(project.options, project.folder).options,
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getScriptFileNames: () => [edited],
  getScriptVersion: (name) => (name === edited ? text : ''),
  getScriptSnapshot: (name) =>
    ts.ScriptSnapshot.fromString(name === edited ? text : (ts.sys.readFile(name) ?? '')),
})

/** What an editor offers at the `|`. */
function offered(line) {
  text = HEAD + line.replace('|', '')
  return service
    .getCompletionsAtPosition(edited, HEAD.length + line.indexOf('|'), {})
    .entries.map(({ name }) => name)
    .sort()
}

const TARGETS = [
  '/',
  '/books',
  '/books/:id',
  '/health',
  'books.add',
  'books.list',
  'books.remove',
  'books.show',
  'health.check',
  'home',
]

t.same(offered("url('|')"), TARGETS, 'the patterns and the names')
t.same(offered("url('/bo|')"), TARGETS, 'also once typing has started')
t.same(offered("url('/books/:id', { params: { | } })"), ['id'])
t.same(offered('href(admin.stock, { params: { | } })'), ['isbn', 'shop'])
t.same(offered('href(contract.books.list, { | })'), ['hash', 'params', 'query'])
t.same(offered('href(contract.books.list, { query: { | } })'), ['page', 'tags'])
t.same(offered("href(pages.search, { query: { q: 'a' }, hash: '|' })"), [
  '#end',
  '#top',
  'end',
  'top',
])
t.same(offered('createClient(contract).books.add({ body: { | } })'), ['tags', 'title'])
