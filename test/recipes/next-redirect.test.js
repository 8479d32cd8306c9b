import fc from 'fast-check'
import { href } from 'route-contract'
import t from 'tap'
import { compileRecipe } from './recipe.js'

const { text, load } = await compileRecipe(t, 'next-redirect')
const { contract } = await load('contract.js')
const { safeNext } = await load('safe-next.js')
const { createApp } = await load('server.js')

const app = createApp(async (password) => password === 'right')
const origin = await app.listen({ host: '127.0.0.1', port: 0 })
t.teardown(() => app.close())

const signIn = (next, password = 'right') =>
  fetch(origin + href(contract.signIn, { query: { next } }), {
    method: 'POST',
    body: new URLSearchParams({ password }),
    redirect: 'manual',
  })

t.test("each row of the page's table, and more", async (t) => {
  const rows = Array.from(text.matchAll(/^\| `(.+)` \| `(.+)` \|$/gm), ([, next, target]) => [
    next,
    target,
  ])
  t.equal(rows.length, 8)
  const home = [
    undefined,
    '',
    '/\t/elsewhere.example',
    '/.//elsewhere.example',
    ' //elsewhere.example',
    '/orders/7\r\nset-cookie: a=b',
    '/orders/%',
  ]
  for (const [next, target] of [
    ...rows,
    ...home.map((next) => [next, '/']),
    ['/orders/7?tab=日', '/orders/7?tab=%E6%97%A5'],
  ]) {
    const response = await signIn(next)
    t.same(
      [response.status, response.headers.get('location')],
      [303, target],
      `next=${JSON.stringify(next)}`,
    )
  }
})

t.test('a wrong password goes nowhere', async (t) => {
  const response = await signIn('/orders/7', 'wrong')
  t.same([response.status, response.headers.get('location')], [401, null])
})

t.test('any text gives the URL of a page', async (t) => {
  const piece = fc.oneof(
    fc.constantFrom('/', '\\', '\t', '..', '%2F', '?tab=', '#', '@', 'https:'),
    fc.string({ unit: 'binary', maxLength: 3 }),
  )
  const texts = fc.sample(
    fc.tuple(fc.constantFrom('', '/', '/orders/7'), fc.array(piece, { maxLength: 5 })),
    { seed: 1, numRuns: 3000 },
  )
  const targets = texts.map(([head, pieces]) => safeNext(head + pieces.join('')))
  t.same(
    targets.filter((target) => !/^\/(orders\/[\de+]+)?([?#][!-~]*)?$/.test(target)),
    [],
  )
  t.ok(
    targets.some((target) => target.startsWith('/orders/7?tab=')),
    'some were kept',
  )
})
