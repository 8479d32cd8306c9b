import t from 'tap'
import { createProject, TYPESCRIPT } from '../support/type-project.js'
import { readFileSync } from 'node:fs'

const shop = readFileSync(new URL('cases/shop.ts', import.meta.url), 'utf8')
const around = (books) =>
  `fastifyContract(contract, { home: () => 'a', health: () => 'a', books: { ${books} } })`
const OTHERS = 'list: async () => [], add: async () => book, remove: async () => {}'

/** A call with a mistake, and what its message must begin with. */
const cases = [
  [
    `fastifyContract(contract, { home: async (request) => request.url })`,
    /'(books|health)' is missing/,
  ],
  [
    `expressContract(contract.books, { list: (req, res) => res.json([]), show() {}, add() {} })`,
    /'remove' is missing/,
  ],
  [around(OTHERS.replace('()', '(request)')), /'show' is missing/],
  [
    around(`${OTHERS}, show: async (request) => ({ ...book, id: request.url })`),
    /books.show returns a body whose id is/,
  ],
  [
    around(`${OTHERS}, show: async (request) => { return request.url ? book : undefined }`),
    /books.show may return undefined/,
  ],
  [
    around(`${OTHERS}, show: { bodyLimit: 1, handler: (request) => request.url }`),
    /books.show returns a value of the wrong type/,
  ],
  [
    `fastifyContract(defineContract({ page: route.get('/', { responses: { 200: Type.Object({ books: Type.Array(Book) }) } }) }), { page: () => ({ books: [{ ...book, title: 1 }] }) })`,
    /page returns a body whose books.title is/,
  ],
  [around(`bodyLimit: 1, handlers: { ${OTHERS} }`), /'show' is missing/],
]

const project = createProject(t, {
  'shop.ts': shop,
  'main.ts': `import { expressContract } from 'route-contract/express'
import { fastifyContract } from 'route-contract/fastify'
import { Type } from '@sinclair/typebox'
import { defineContract, route } from 'route-contract'
import { Book, contract } from './shop.js'
declare const book: Book
${cases.map(([call]) => call).join('\n')}`,
})

t.test(`the route and the cause come first on TypeScript ${TYPESCRIPT}`, async (t) => {
  const starts = project.compile(TYPESCRIPT).faults.map((fault) => fault.slice(0, 200))
  t.equal(starts.length, cases.length)
  t.match(
    starts,
    cases.map(([, start]) => start),
  )
})
