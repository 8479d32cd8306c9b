import { createAdaptorServer } from '@hono/node-server'
import { zValidator } from '@hono/zod-validator'
import { Hono } from 'hono'
import { z } from 'zod-4'
import { answer } from '../api.js'
import { listen } from '../listen.js'
import { zodSchemas } from '../zod-schemas.js'

export function start(routes) {
  const app = new Hono()
  for (const route of routes) {
    const { params, query, item } = zodSchemas(z, route)
    // Hono has no response check, so the handler makes it.
    app.get(
      `${route.base}/:id`,
      zValidator('param', z.object(params)),
      zValidator('query', z.object(query)),
      (c) => c.json(item.parse(answer(route.name, c.req.valid('param').id, c.req.valid('query')))),
    )
  }
  // The default would log the broken answer that the checks ask for.
  app.onError((_error, c) => c.text('Internal Server Error', 500))
  return listen(createAdaptorServer(app))
}
