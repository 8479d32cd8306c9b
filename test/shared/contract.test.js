import { Type } from '@sinclair/typebox'
import t from 'tap'
import {
  defineContract,
  events,
  file,
  form,
  href,
  multipart,
  route,
  RouteError,
  withDefault,
  withHeaders,
} from 'route-contract'
import { expressContract } from 'route-contract/express'
import { fastifyContract } from 'route-contract/fastify'
import { createMatcher } from 'route-contract/match'

const Id = Type.Object({ id: Type.Integer() })
const handler = () => {}

t.test('a bad pattern is refused with its position', async (t) => {
  const cases = [
    ['books', 0],
    ['', 0],
    [undefined, 0],
    ['/a//b', 3],
    ['/a/../b', 3],
    ['/.', 1],
    ['/a/:', 3],
    ['/:1st', 1],
    ['/a:', 2],
    ['/*', 1],
    ['/*rest/b', 1],
    ['/a*rest', 2],
    ['/*rest?', 1],
    ['/:a:b', 3],
    ['/:a?x', 1],
    ['/f/:n.:e?', 6],
    ['/a?b=1', 2],
    ['/a#b', 2],
    ['/a\\b', 2],
    ['/{id}', 1],
    ['/:id(\\d+)', 1],
    ['/:path+', 1],
    ['/:path*', 6],
    ['/caf%C3%A9', 4],
    ['/:__proto__', 1],
    ['/\ud800', 1],
    ['/:a?/:b?/:c?/:d?/:e?', 17],
  ]
  for (const [pattern, position] of cases) {
    t.throws(
      () => route.get(pattern),
      { name: 'RouteError', code: 'INVALID_PATTERN', message: `position ${position}: ` },
      `${pattern}`,
    )
  }
  t.throws(() => defineContract({ a: '/' }, { prefix: 'books' }), { code: 'INVALID_PATTERN' })
  t.throws(() => defineContract({ a: '/x' }, { prefix: '/*rest' }), { code: 'INVALID_PATTERN' })
})

t.test('groups nest, and leave their input alone', async (t) => {
  const show = route.get('/:id', { params: Id, summary: 'One book' })
  const books = defineContract({ list: '/', show, slash: '/all/' }, { prefix: '/books' })
  const contract = defineContract({
    v1: defineContract({ books }, { prefix: '/v1/' }),
    v2: defineContract({ books }, { prefix: '/:shop' }),
    health: { check: '/health' },
  })
  t.has(contract.v1.books.list, { method: 'GET', path: '/v1/books', name: 'v1.books.list' })
  t.has(contract.v2.books.show, {
    path: '/:shop/books/:id',
    name: 'v2.books.show',
    spec: { summary: 'One book' },
  })
  t.equal(contract.v1.books.slash.path, '/v1/books/all/')
  t.has(contract.health.check, { path: '/health', name: 'health.check' })
  t.same([show.path, books.show.path, books.show.name], ['/:id', '/books/:id', 'show'])
  t.ok([contract, contract.v1, contract.v1.books.show].every(Object.isFrozen))
  t.same(
    Object.entries(route).map(([, make]) => make('/').method),
    ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'],
  )
  t.equal(href(contract.v2.books.show, { params: { shop: 'a', id: 1 } }), '/a/books/1')
})

t.test('a mistake in a contract names the route and the field', async (t) => {
  const cases = [
    [
      () => defineContract({ a: '/a/:x', g: { b: '/a/:y' } }),
      /^g.b: has the same method and path shape as a$/,
    ],
    [() => defineContract({ a: '/a', b: '/a/:x?' }), /^b: .* as a$/],
    [() => defineContract({ a: '/:x.:y', b: '/:p.:q' }), /^b: .* as a$/],
    [
      () => defineContract({ a: '/:id' }, { prefix: '/:id' }),
      /^a: params.id must stand once in "\/:id\/:id"/,
    ],
    [() => route.get('/:slug', { params: Id }), /params.id must stand once in "\/:slug"/],
    [() => defineContract({ a: '/' }, { params: Id }), /^a: params.id/],
    [() => defineContract({ g: { handlers: '/' } }), /^g.handlers: /],
    [() => defineContract({ 'a.b': '/' }), /^a.b: .*no dot/],
    [() => defineContract(undefined), /circular import/],
    [() => defineContract({ a: undefined }), /^a: must be a route/],
  ]
  for (const [define, message] of cases) t.throws(define, { code: 'INVALID_CONTRACT', message })
  t.doesNotThrow(() =>
    defineContract({ a: '/a/:x', b: route.post('/a/:y'), c: '/a/*z', d: '/a/:x/' }),
  )
})

t.test('a route that cannot be served fails at start-up', async (t) => {
  const object = (inner) => Type.Object({ f: inner })
  const cases = [
    [{ body: object(Type.Function([], Type.Any())) }, /body.f has the type Function/],
    [
      { responses: { 200: Type.Array(object(Type.Uint8Array())) } },
      /responses.200.\*.f has the type Uint8Array/,
    ],
    [{ body: object(Type.Ref('Elsewhere')) }, /body.f refers to "Elsewhere"/],
    [{ query: object(Type.String({ format: 'isbn' })) }, /query.f has the unknown format "isbn"/],
    [{ query: object(Type.String({ pattern: '(' })) }, /query.f is not a valid schema/],
    [
      { query: object(withDefault(Type.Integer({ minimum: 1 }), 0)) },
      /query.f has a default that its own schema refuses/,
    ],
    [{ query: { page: Type.Integer() } }, /query is not a schema; wrap fields in Type.Object/],
    [{ query: Type.String() }, /query must be an object schema/],
    [{ query: Type.Object({ 'a[b]': Type.String() }) }, /query.a\[b\] has a name that/],
    [
      { query: object(Type.Union([Type.Array(Type.String()), Type.Object({})])) },
      /query.f is an array or an object/,
    ],
    [{ params: Type.Object({ id: Type.Array(Type.String()) }) }, /params.id is an array/],
    [{ headers: object(Type.Object({})) }, /headers.f is nested/],
    [
      { headers: Type.Object({ 'If-Modified-Since': Type.Date() }) },
      /headers.If-Modified-Since needs a plain string/,
    ],
    [{ body: object(file()) }, /body.f is a file, which only a multipart/],
    [{ body: multipart(object(object(file()))) }, /body.f.f is a file inside another field/],
    [{ body: events(Id) }, /body cannot be events/],
    [{ body: withHeaders(Id, Id) }, /body cannot be withHeaders/],
    [{ responses: { 200: form(Id) } }, /responses.200 cannot be form/],
    [{ responses: { 204: Id } }, /responses.204 cannot have a body/],
    [{ responses: { ok: Id } }, /responses.ok is not a status/],
    [{ responses: { 200: undefined } }, /responses.200 is undefined/],
    [
      { headers: object(Type.Union([Type.String(), Type.Array(Type.String())])) },
      /headers.f is a list or one value/,
    ],
    [
      { responses: { 200: withHeaders(null, Type.Object({ 'Set-Cookie': Type.String() })) } },
      /set-cookie is hidden from fetch/,
    ],
    [{ hash: 'top' }, /hash must be a list/],
    [{ querystring: Id }, /querystring is not an option/],
  ]
  for (const [spec, message] of cases) {
    const contract = defineContract({ g: { r: route.post('/:id', spec) } })
    for (const adapter of [fastifyContract, expressContract]) {
      t.throws(() => adapter(contract, handler), { name: 'RouteError', route: 'g.r', message })
    }
  }
  t.throws(
    () => fastifyContract({ r: route.get('/', { body: Id }) }, handler),
    /r: body cannot be sent with GET/,
  )
  t.throws(() => createMatcher({ r: route.get('/', { query: Type.String() }) }), {
    code: 'INVALID_SCHEMA',
  })
  t.throws(() => file({ types: ['png'] }), { code: 'INVALID_SCHEMA' })
})

t.test('handlers and options are checked at start-up', async (t) => {
  const contract = defineContract({ a: '/a', g: { b: '/b', toString: '/c' } })
  const g = { b: handler, toString: handler }
  const cases = [
    [{ g }, /^a: has no handler/],
    [{ a: handler }, /^g.b: has no handler/],
    [{ a: handler, g: { b: handler } }, /^g.toString: has no handler/],
    [{ a: {}, g }, /^a: has no handler/],
    [
      { a: handler, g: { ...g, c: handler } },
      /^g.c: has a handler, but the contract has no such route/,
    ],
    [{ a: handler, g: 7 }, /^g: needs an object of handlers/],
    [{ a: { url: '/x', handler }, g }, /^a: "url" is not an option/],
  ]
  for (const adapter of [fastifyContract, expressContract]) {
    for (const [handlers, message] of cases) {
      t.throws(() => adapter(contract, handlers), { code: 'INVALID_HANDLERS', message })
    }
    for (const options of [
      { checkResponse: false },
      { limits: { pairs: 1 } },
      { limits: { bodyBytes: '1mb' } },
    ]) {
      t.throws(() => adapter(contract, handler, options), { code: 'INVALID_OPTION' })
    }
  }
  t.type(new RouteError('INVALID_VALUE', 'm'), Error)
})
