import { once } from 'node:events'
import { createServer } from 'node:http'

export const HOST = '127.0.0.1'

/** Starts a Node server on a free port of the loopback address, and gives the port. */
export async function listen(server) {
  await once(server.listen(0, HOST), 'listening')
  return server.address().port
}

export async function listenWithFastify(app) {
  await app.listen({ port: 0, host: HOST })
  return app.server.address().port
}

export function listenWithExpress(app) {
  // The default would log the broken answer that the checks ask for.
  app.use((error, _req, res, _next) => res.sendStatus(error.status ?? 500))
  return listen(createServer(app))
}
