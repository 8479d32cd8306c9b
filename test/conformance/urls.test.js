import t from 'tap'
import { RouteError } from 'route-contract'
import { createMatcher } from 'route-contract/match'
import { same } from '../support/same.js'
import { assertRefused, onEachServer, record } from '../support/servers.js'
import { cases, contract } from './url-cases.js'

onEachServer(t, 'reads each URL of the table', async (t, kind) => {
  const server = await record(t, kind, contract)
  for (const [url, wanted] of cases) {
    // A web `Request` has resolved dot segments before a handler sees it.
    if (kind === 'fetch' && /\/(\.|%2e){1,2}(\/|$)/i.test(url)) continue
    const title = url.slice(0, 80)
    const answer = await server.send(url)
    const arrival = server.take()
    if (Array.isArray(wanted)) {
      same(
        t,
        arrival ? [arrival.name, arrival.params, arrival.query] : answer.text,
        [wanted[0], wanted[1], wanted[2] ?? {}],
        title,
      )
    } else if (arrival) t.fail(`${title} reached ${arrival.name}`)
    else if (wanted) assertRefused(t, answer, 400, wanted, title)
    else t.equal(answer.status, 404, title)
  }
  t.equal({}.polluted, undefined)

  await server.send(`${server.baseUrl}/books/7?a=1`)
  t.match(server.take(), { name: 'book', params: { id: 7 }, query: { a: '1' } }, 'absolute form')
  for (const url of ['/users/100%', '/users/%zz', '/users/%FF', '/files/a/%E9', '/f/%FF.txt']) {
    const { status, json } = await server.send(url)
    t.same([status, json.statusCode, server.take()], [400, 400, undefined], url)
  }
  t.equal(
    (await server.send('/books/7', { method: 'HEAD' })).status,
    204,
    'a GET route answers HEAD',
  )
  t.equal((await server.send('/f/a.b', { method: 'HEAD' })).status, 204)
  t.equal((await server.send('/books/7', { method: 'POST' })).status, kind === 'fetch' ? 405 : 404)

  same(
    t,
    (await server.send('/books/x?a=1')).json,
    {
      statusCode: 400,
      code: 'INVALID_REQUEST',
      error: 'Bad Request',
      message: 'book: params.id must be an integer',
      issues: [{ in: 'params', path: ['id'], message: 'must be an integer' }],
    },
    'the whole of a 400',
  )
  t.equal(
    (await server.send(`/q?ids=${'x,'.repeat(50)}x`)).json.issues.length,
    20,
    'issues stop at their limit',
  )
  assertRefused(
    t,
    await server.send(`/closed?${'k'.repeat(9000)}=1`),
    400,
    /is not allowed/,
    'a long key is not repeated whole',
  )
})

onEachServer(t, 'takes each limit as an option', async (t, kind) => {
  const server = await record(t, kind, contract, {
    limits: { queryPairs: 3, arrayItems: 2, queryDepth: 1, issues: 1 },
  })
  assertRefused(t, await server.send('/q?a&b&c&d'), 400, /3 pairs/, 'pairs')
  assertRefused(t, await server.send('/q?ids=1,2,3'), 400, /2 items/, 'items')
  assertRefused(t, await server.send('/q?any[a][b]=1'), 400, /1 levels/, 'depth')
  t.equal((await server.send('/q?i=x&n=x')).json.issues.length, 1)
  t.equal((await server.send('/q?ids=1,2&any[a]=1&s')).status, 204)
})

t.test('the matcher reads each URL of the table as the servers do', async (t) => {
  const match = createMatcher(contract)
  for (const [url, wanted] of cases) {
    const title = url.slice(0, 80)
    let found
    try {
      found = match(url)
    } catch (error) {
      found = error
    }
    if (wanted instanceof RegExp) {
      t.ok(found instanceof RouteError && wanted.test(found.message), title, { found })
    } else {
      same(
        t,
        found && [found.name, found.params, found.query],
        wanted && [wanted[0], wanted[1], wanted[2] ?? {}],
        title,
      )
    }
  }
})
