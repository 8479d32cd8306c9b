// Headers whose schemas stand behind a reference, in both directions.
import { Type } from '@sinclair/typebox'
import t from 'tap'
import * as z from 'zod'
import { defineContract, route, withHeaders } from 'route-contract'
import { createClient } from 'route-contract/client'
import { onEachServer, serve } from '../support/servers.js'

const named = (name, schema) => Type.Unsafe({ $ref: name, $defs: { [name]: schema } })

const HEADERS = {
  Zod: z.object({
    'x-tags': z.array(z.string()).meta({ id: 'Tags' }),
    authorization: z.string().meta({ id: 'Token' }).optional(),
  }),
  TypeBox: Type.Object({
    'x-tags': named('Tags', Type.Array(Type.String())),
    authorization: Type.Optional(named('Token', Type.String())),
  }),
}

onEachServer(t, 'a named list stays a list', async (t, kind) => {
  for (const [library, headers] of Object.entries(HEADERS)) {
    const contract = defineContract({
      echo: route.get('/', { headers, responses: { 200: withHeaders(null, headers) } }),
    })
    let arrived
    const server = await serve(t, kind, contract, {
      echo(request, reply) {
        arrived = [request.headers['x-tags'], request.headers.authorization]
        reply.header('x-tags', ['c', 'd']).status(200).send()
      },
    })
    const given = { 'x-tags': ['a', 'b'], authorization: 'Bearer 1' }
    const result = await createClient(contract, server).echo({ headers: given })
    t.strictSame(arrived, [['a', 'b'], 'Bearer 1'], library)
    t.strictSame(result.headers['x-tags'], ['c', 'd'], library)
  }
})

onEachServer(t, 'a response header is required under an intersection', async (t, kind) => {
  const headers = Type.Intersect([
    Type.Object({ 'x-total': Type.Integer() }),
    Type.Object({ 'x-next': Type.Optional(Type.String()) }),
  ])
  const contract = { list: route.get('/', { responses: { 200: withHeaders(null, headers) } }) }
  const server = await serve(t, kind, contract, { list: (_, reply) => void reply.send() })
  t.equal((await server.send('/')).status, 500)
  t.match(server.logs.join(), /x-total/)
})
