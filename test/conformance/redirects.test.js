import { Type } from '@sinclair/typebox'
import t from 'tap'
import { defineContract, route } from 'route-contract'
import { onEachServer, serve } from '../support/servers.js'

const books = defineContract(
  { show: route.get('/:id', { params: Type.Object({ id: Type.Integer() }) }), old: '/old/:id' },
  { prefix: '/books' },
)
const unmounted = defineContract({ help: '/help/:topic' })
const contract = defineContract({
  home: '/',
  search: route.get('/search', { query: Type.Object({ q: Type.String() }) }),
  files: '/files/*path',
  add: route.post('/add', { responses: { 201: Type.Object({}) } }),
  go: route.get('/go/:how', { responses: { 200: Type.String() } }),
  post: route.post('/go/:how', { responses: { 201: Type.String() } }),
  v1: defineContract({ books }, { prefix: '/v1' }),
  shop: defineContract({ books }, { prefix: '/shops/:shop' }),
})

const ways = {
  home: (reply) => reply.redirectTo(contract.home),
  japanese: (reply) =>
    reply.redirectTo(contract.search, { query: { q: '日本\r\nSet-Cookie: a=b' }, hash: 'é' }),
  moved: (reply) => reply.redirectTo(contract.v1.books.show, { params: { id: 7 } }, 301),
  away: (reply) => reply.redirectTo(contract.files, { params: { path: '/evil.example' } }),
  keep: (reply) => reply.redirectTo(contract.add, undefined, 307),
  lose: (reply) => reply.redirectTo(contract.add),
  notRedirect: (reply) => reply.redirectTo(contract.home, undefined, 200),
  other: (reply) => reply.redirectTo(unmounted.help, { params: { topic: 'a b' } }),
  twice: (reply) => reply.redirectTo(books.show, { params: { id: 7 } }),
  bad: (reply) => reply.redirectTo(contract.files, { params: { path: '..' } }),
  href: (reply) => reply.send(reply.href(contract.v1.books.show, { params: { id: 7 } })),
}
const go = (request, reply) => void ways[request.params.how](reply)
const ok = (_request, reply) => void reply.send()
const bookHandlers = {
  show: ok,
  old: (request, reply) =>
    void reply.redirectTo(books.show, { params: { id: +request.params.id } }),
}
const handlers = {
  home: ok,
  search: ok,
  files: ok,
  add: ok,
  go,
  post: go,
  v1: { books: bookHandlers },
  shop: { books: bookHandlers },
}

for (const prefix of [undefined, '/api']) {
  onEachServer(t, `redirects under ${prefix ?? 'no prefix'}`, async (t, kind) => {
    const server = await serve(t, kind, contract, handlers, { prefix })
    const head = prefix ?? ''
    const ask = async (path, method) => {
      const { status, headers } = await server.send(head + path, { method })
      return [status, headers.location]
    }
    t.same(await ask('/go/home'), [302, prefix ?? '/'])
    t.equal((await server.send(prefix ?? '/')).status, 200, 'and that URL answers')
    t.same(await ask('/go/home', 'HEAD'), [302, prefix ?? '/'])
    t.same(await ask('/go/home', 'POST'), [303, prefix ?? '/'])
    t.same(await ask('/go/japanese'), [
      302,
      `${head}/search?q=%E6%97%A5%E6%9C%AC%0D%0ASet-Cookie%3A%20a%3Db#%C3%A9`,
    ])
    t.same(await ask('/go/moved'), [301, `${head}/v1/books/7`], 'both prefixes apply')
    t.same(await ask('/go/away'), [302, `${head}/files/%2Fevil.example`])
    t.same(await ask('/go/keep', 'POST'), [307, `${head}/add`])
    t.same(
      await ask('/go/other'),
      [302, '/help/a%20b'],
      'a route that is not mounted has its own path',
    )
    t.same(
      await ask('/v1/books/old/7'),
      [302, `${head}/v1/books/7`],
      'a route of an inner group stays under the current prefix',
    )
    t.same(
      await ask('/shops/a%2Fb%20c/books/old/7'),
      [302, `${head}/shops/a%2Fb%20c/books/7`],
      "with that prefix's params",
    )
    t.equal((await server.send(`${head}/go/href`)).json, `${head}/v1/books/7`)
    t.same(server.logs, [], 'one response each, and no error')
    for (const how of ['lose', 'notRedirect', 'twice', 'bad']) {
      t.same(await ask(`/go/${how}`), [500, undefined], how)
    }
  })
}

onEachServer(t, "a mount's params cannot take a redirect off the origin", async (t, kind) => {
  if (kind === 'fetch') {
    return t.rejects(serve(t, kind, contract, handlers, { prefix: '/:tenant' }), /a plain path/)
  }
  const server = await serve(t, kind, contract, handlers, { prefix: '/:tenant' })
  t.equal((await server.send('/acme/go/moved')).headers.location, '/acme/v1/books/7')
  for (const tenant of [
    '\\evil.example',
    '%5Cevil.example',
    '%2Fevil.example',
    '%09',
    '%0D%0Ax:y',
    'caf%C3%A9',
    '"<b>',
  ]) {
    const { status, headers } = await server.send(`/${tenant}/go/moved`)
    const url = new URL(headers.location, server.baseUrl)
    t.same(
      [status, url.origin, decodeURIComponent(url.pathname)],
      [301, server.baseUrl, `/${decodeURIComponent(tenant)}/v1/books/7`],
      tenant,
    )
  }
  for (const tenant of ['', '/evil.example', '.', '..', '%2e%2E']) {
    const { status, headers } = await server.send(`/${tenant}/go/moved`)
    t.ok([400, 404].includes(status) && !headers.location, `"${tenant}" is refused`, {
      found: status,
    })
  }
})
