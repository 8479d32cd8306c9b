import { OpenAPIHandler } from '@orpc/openapi/fetch'
import { listenWithFetch } from '../../server/listen-with-fetch.js'
import { orpcRouter } from '../orpc-router.js'

export function start() {
  const handler = new OpenAPIHandler(orpcRouter())
  return listenWithFetch(async (request) => (await handler.handle(request)).response)
}
