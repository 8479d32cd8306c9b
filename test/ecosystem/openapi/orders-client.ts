// Compiled beside the `paths.ts` that openapi-typescript makes from the test's document.
import createClient from 'openapi-fetch'
import qs from 'qs'
import type { paths } from './paths.js'

const due = '2031-05-06T10:00:00Z'

export async function callOrders(baseUrl: string, shop: string) {
  const api = createClient<paths>({ baseUrl, headers: { authorization: 'Bearer good' } })
  const anonymousApi = createClient<paths>({ baseUrl })
  const at = (id: number) => ({ path: { shop, id } })

  const found = await api.GET('/{shop}/orders', {
    params: {
      path: { shop },
      query: { ids: [1, 2], tags: ['a, b', 'c&d'], price: { min: 1.5, max: 9 }, since: due },
      header: { 'x-regions': ['eu', 'us'] },
    },
  })
  // openapi-fetch writes only one level of a `deepObject` itself.
  await api.GET('/{shop}/orders', {
    params: { path: { shop }, query: { ids: [7], sort: [{ by: 'due', down: true }], page: 3 } },
    querySerializer: (query) => qs.stringify(query),
  })
  const { payment } = found.data![0]
  const saved = await api.PUT('/{shop}/orders/{id}', {
    params: at(1),
    body: { payment, due, note: null },
  })
  const cancelled = [
    await api.POST('/{shop}/orders/{id}/cancel', { params: at(1) }),
    await api.POST('/{shop}/orders/{id}/cancel', { params: at(1), body: { reason: 'Late' } }),
  ]
  const subscribed = await anonymousApi.POST('/{shop}/subscribe', {
    params: { path: { shop } },
    headers: { 'x-key': 'secret', 'content-type': 'application/x-www-form-urlencoded' },
    body: { email: 'kim@example.com', weeks: 2 },
  })

  const conflict = await api.POST('/{shop}/orders/{id}/cancel', { params: at(2) })
  const invalid = await api.PUT('/{shop}/orders/{id}', {
    params: at(1),
    body: { payment: { kind: 'cash', cents: '0' }, due, note: null },
  })
  const anonymous = await anonymousApi.GET('/{shop}/orders', {
    params: { path: { shop }, query: { ids: [1] } },
  })

  return {
    found: [
      found.response.headers.get('x-total'),
      payment.kind === 'cash' ? (payment.cents satisfies string) : payment.last4,
    ],
    saved: [saved.data!.due satisfies string, saved.data!.note satisfies string | null],
    cancelled: cancelled.map(({ response }) => response.status),
    subscribed: subscribed.response.status,
    conflict: [
      conflict.response.status,
      conflict.error && 'state' in conflict.error && conflict.error.state,
    ],
    invalid: [
      invalid.response.status,
      invalid.error!.issues.map((issue) => [issue.in, ...issue.path]),
    ],
    anonymous: [
      anonymous.response.status,
      anonymous.error!.code,
      anonymous.response.headers.get('www-authenticate'),
    ],
  }
}

export async function misuse(api: ReturnType<typeof createClient<paths>>) {
  const path = { shop: 'a', id: 1 }
  // @ts-expect-error: ids is required
  await api.GET('/{shop}/orders', { params: { path, query: {} } })
  // @ts-expect-error: a price needs its min
  await api.GET('/{shop}/orders', { params: { path, query: { ids: [], price: { max: 1 } } } })
  // @ts-expect-error: this body is required
  await api.PUT('/{shop}/orders/{id}', { params: { path } })
  const payment = { kind: 'card', cents: '1' } as const
  // @ts-expect-error: a card has last4
  await api.PUT('/{shop}/orders/{id}', { params: { path }, body: { payment, due, note: null } })
}
