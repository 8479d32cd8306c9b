import { defineContract, route } from 'route-contract'
import { z } from 'zod-4'
import { Receipt, typeboxSchemas } from './typebox-schemas.js'
import { answerTo, BODIES, receiptFor } from './values.js'
import { toCents, zodSchemas } from './zod-schemas.js'

function toContract(schemas, receipt) {
  const toRoute = ([name, { posted }]) => [
    name,
    posted
      ? route.post(`/${name}`, { body: schemas[name], responses: { 200: receipt } })
      : route.get(`/${name}`, { responses: { 200: schemas[name] } }),
  ]
  return defineContract(Object.fromEntries(Object.entries(BODIES).map(toRoute)))
}

export function ourContract(library) {
  if (library === 'typebox') return toContract(typeboxSchemas(), Receipt)
  const schemas = zodSchemas(
    z,
    z.codec(z.int(), z.number(), { decode: (cents) => cents / 100, encode: toCents }),
  )
  return toContract(schemas, schemas.receipt)
}

export const ourHandlers = Object.fromEntries(
  Object.entries(BODIES).map(([name, { posted }]) => [
    name,
    async ({ body, query }) => (posted ? receiptFor(body) : answerTo(name, query.broken)),
  ]),
)
