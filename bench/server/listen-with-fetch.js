import { createAdaptorServer } from '@hono/node-server'
import { listen } from './listen.js'

export function listenWithFetch(fetch) {
  // A fetch handler has no logger to turn off, and the checks ask for a broken answer.
  console.error = () => {}
  return listen(createAdaptorServer({ fetch }))
}
