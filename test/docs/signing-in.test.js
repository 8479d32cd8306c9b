import t from 'tap'
import { createClient } from 'route-contract/client'
import { loadSamples } from '../support/load-samples.js'
import { listen } from '../support/servers.js'

process.env.JWT_SECRET = 'for the test'
const load = await loadSamples(t, 'docs/signing-in.md')
const { contract } = await load('contract.js')
const { app } = await load('server.js')
const { baseUrl } = await listen(t, app)
const as = (headers) => createClient(contract, { baseUrl, headers })
const withToken = (claims) => as({ authorization: `Bearer ${app.jwt.sign(claims)}` })

t.test('a token', async (t) => {
  t.equal((await withToken({ name: 'Kim' }).me()).body, 'Kim')
  await t.rejects(withToken({ name: 'Kim', exp: 1 }).me(), { status: 401 })
  await t.rejects(as({ authorization: 'Bearer forged' }).feed(), { status: 401 })
  t.equal((await as().feed()).body, 'Hello, stranger')
})

t.test('a cookie', async (t) => {
  const [cookie] = (await as().signIn()).response.headers.get('set-cookie').split(';')
  t.equal((await as({ cookie }).feed()).body, 'Hello, Ada')
  const form = { method: 'POST', headers: { cookie }, body: new URLSearchParams({ sku: 'a' }) }
  t.equal((await fetch(`${baseUrl}/orders`, form)).status, 403)
})

t.test('roles and failures', async (t) => {
  const order = async (role, sku) =>
    (await withToken({ role }).admin.order({ body: { sku } })).status
  t.same(
    [
      await order('reader', 'a'),
      await order('admin', 'a'),
      await order('admin', 'rare'),
      await order('admin', 1),
    ],
    [403, 204, 409, 422],
  )
})
