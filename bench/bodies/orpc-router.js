import { os } from '@orpc/server'
import { z } from 'zod-4'
import { answerTo, BODIES, receiptFor } from './values.js'
import { toCents, zodSchemas } from './zod-schemas.js'

export function orpcRouter() {
  const schemas = zodSchemas(z, z.number().transform(toCents))
  function toProcedure([name, { posted }]) {
    const base = os.route({ method: posted ? 'POST' : 'GET', path: `/${name}` })
    if (posted) {
      return [
        name,
        base
          .input(schemas[name])
          .output(schemas.receipt)
          .handler(async ({ input }) => receiptFor(input)),
      ]
    }
    return [
      name,
      base.output(schemas[name]).handler(async ({ input }) => answerTo(name, input?.broken)),
    ]
  }
  return Object.fromEntries(Object.entries(BODIES).map(toProcedure))
}
