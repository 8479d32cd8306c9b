import { createClient } from 'route-contract/client'

/** Calls a server that has the contract and the handlers of docs/fetch.md. */
export async function checkFetchPage(t, contract, origin, fetch = globalThis.fetch) {
  const api = createClient(contract, { baseUrl: `${origin}/api`, fetch })
  // A schema that has been used often gets generated code, where that is allowed.
  const orders = []
  for (let count = 0; count < 30; count++) {
    orders.push((await api.order({ body: { email: 'a@shop.example' } })).body)
  }
  t.same(orders, Array(30).fill({ email: 'a@shop.example', copies: 1 }), 'a default')
  await t.rejects(api.order({ body: { email: 'nobody' } }), /email must be a valid email/)

  const post = (body, encoding) =>
    fetch(`${origin}/api/orders`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', 'content-encoding': encoding },
      body,
    })
  const zip = (text) =>
    new Response(new Blob([text]).stream().pipeThrough(new CompressionStream('gzip'))).arrayBuffer()
  t.equal((await post(await zip('{"email":"a@shop.example"}'), 'gzip')).status, 201)
  t.equal(
    (await post(await zip(' '.repeat(5_000_000)), 'gzip')).status,
    413,
    'counted once inflated',
  )

  const upload = (size) =>
    api.upload({
      params: { id: 'a/b' },
      body: { image: new File([new Uint8Array(size)], '表紙.png') },
    })
  t.same((await upload(90_000)).body, { name: '表紙.png', size: 90_000 }, 'an upload')
  await t.rejects(upload(100_001), { code: 'BODY_TOO_LARGE' })

  const times = []
  for await (const time of (await api.clock()).body) if (times.push(time) === 3) break
  t.ok(times[0] instanceof Date && times[0] < times[2], 'an endless stream')
}
