// A client that openapi-typescript generates from our document calls a real server on each host.
import { copyFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import t from 'tap'
import * as z from 'zod'
import { apiKey, bearer, defineContract, failure, form, route, withHeaders } from 'route-contract'
import { DOCUMENTS } from '../../support/documents.js'
import { compile, scratchFolder } from '../../support/scratch.js'
import { serve, SERVERS } from '../../support/servers.js'
import { astToString, openapiTS } from '../../tools/openapi/index.js'

const Payment = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('card'), last4: z.string() }).meta({ id: 'Card' }),
  z.object({ kind: z.literal('cash'), cents: z.bigint().min(1n) }),
])
const Order = z.object({ payment: Payment, due: z.date(), note: z.string().nullable() })
const ById = z.object({ id: z.int() })

const contract = defineContract(
  {
    find: route.get('/orders', {
      query: z.object({
        ids: z.array(z.int()),
        tags: z.array(z.string()).optional(),
        price: z.object({ min: z.number(), max: z.number().optional() }).optional(),
        sort: z.array(z.object({ by: z.string(), down: z.boolean() })).optional(),
        since: z.date().optional(),
        page: z.int().default(1),
      }),
      headers: z.object({ 'x-regions': z.array(z.string()).optional() }),
      responses: { 200: withHeaders(z.array(Order), z.object({ 'x-total': z.int() })) },
    }),
    save: route.put('/orders/:id', { params: ById, body: Order, responses: { 200: Order } }),
    cancel: route.post('/orders/:id/cancel', {
      params: ById,
      body: z.object({ reason: z.string() }).optional(),
      responses: { 204: null, 409: z.object({ state: z.enum(['sent']) }) },
    }),
    subscribe: route.post('/subscribe', {
      body: form(z.object({ email: z.email(), weeks: z.int() })),
      security: { user: null, partner: apiKey({ header: 'x-key' }) },
    }),
  },
  { prefix: '/:shop', security: { user: bearer() }, responses: { 429: null } },
)

const due = new Date('2031-05-06T10:00:00Z')
const order = { payment: { kind: 'cash', cents: 2n ** 70n }, due, note: null }
const security = { user: (token) => token === 'good', partner: (key) => key === 'secret' }

function handlersFor(received) {
  return {
    find({ params, query, headers }, reply) {
      received.push({ ...params, ...query, regions: headers['x-regions'] })
      reply.header('x-total', 1)
      reply.send([order])
    },
    save({ params, body }, reply) {
      received.push({ ...params, ...body })
      reply.send(body)
    },
    cancel({ params, body }, reply) {
      if (params.id === 2) throw failure(contract.cancel, 409, { state: 'sent' })
      received.push(body)
      reply.status(204).send()
    },
    subscribe({ body }, reply) {
      received.push({ ...body })
      reply.status(200).send()
    },
  }
}

const shop = 'café & co/2'
const RECEIVED = [
  {
    shop,
    ids: [1, 2],
    tags: ['a, b', 'c&d'],
    price: { min: 1.5, max: 9 },
    since: due,
    page: 1,
    regions: ['eu', 'us'],
  },
  { shop, ids: [7], sort: [{ by: 'due', down: true }], page: 3, regions: undefined },
  { shop, id: 1, ...order },
  undefined,
  { reason: 'Late' },
  { email: 'kim@example.com', weeks: 2 },
]
const RETURNED = {
  found: ['1', `${2n ** 70n}`],
  saved: [due.toJSON(), null],
  cancelled: [204, 204],
  subscribed: 200,
  conflict: [409, 'sent'],
  invalid: [400, [['body', 'payment', 'cents']]],
  anonymous: [401, 'UNAUTHORIZED', 'Bearer'],
}

for (const version of ['toOpenApi 3.1', 'toOpenApi 3.0']) {
  t.test(version, async (t) => {
    const folder = scratchFolder(t, 'openapi', 'test/tools/openapi')
    const ast = await openapiTS(DOCUMENTS[version](contract), { defaultNonNullable: false })
    writeFileSync(join(folder, 'paths.ts'), astToString(ast))
    copyFileSync(new URL('orders-client.ts', import.meta.url), join(folder, 'client.ts'))
    t.equal(await compile(folder), '')

    const { callOrders } = await import(pathToFileURL(join(folder, 'client.js')))
    for (const kind of SERVERS) {
      await t.test(kind, async (t) => {
        const received = []
        const { baseUrl } = await serve(t, kind, contract, handlersFor(received), { security })
        t.strictSame(await callOrders(baseUrl, shop), RETURNED)
        t.strictSame(received, RECEIVED)
      })
    }
  })
}
