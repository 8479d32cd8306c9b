import { Type } from '@sinclair/typebox'
import Fastify from 'fastify'
import { listenWithFastify } from '../../server/listen.js'
import { Receipt, typeboxSchemas } from '../typebox-schemas.js'
import { answerTo, BODIES, receiptFor } from '../values.js'
import { toCents } from '../zod-schemas.js'

/** What a handler has to do itself where nothing runs a codec. */
const withCents = (page) => ({
  ...page,
  items: page.items?.map((item) => ({ ...item, price: toCents(item.price) })),
})

export function start() {
  const app = Fastify({ ajv: { customOptions: { removeAdditional: false } } })
  const schemas = typeboxSchemas({
    date: Type.String({ format: 'date-time' }),
    price: Type.Integer(),
  })
  for (const [name, { posted }] of Object.entries(BODIES)) {
    const encode = name === 'codecs' ? withCents : (value) => value
    if (posted) {
      app.post(
        `/${name}`,
        { schema: { body: schemas[name], response: { 200: Receipt } } },
        async ({ body }) => receiptFor(body),
      )
    } else {
      app.get(`/${name}`, { schema: { response: { 200: schemas[name] } } }, async ({ query }) =>
        encode(answerTo(name, query.broken)),
      )
    }
  }
  return listenWithFastify(app)
}
