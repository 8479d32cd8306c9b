// The hosts of the fault-injection suite, each with a client that keeps one connection open.
import { once } from 'node:events'
import http from 'node:http'
import http2 from 'node:http2'
import { setImmediate as tick } from 'node:timers/promises'
import { createAdaptorServer } from '@hono/node-server'
import Fastify from 'fastify'
import { expressContract } from 'route-contract/express'
import { fastifyContract } from 'route-contract/fastify'
import { fetchContract } from 'route-contract/fetch'
import { EXPRESSES } from '../support/servers.js'

const onFastify =
  (serverOptions, setUp) =>
  async ({ contract, hook, handler, options, onResponse, log }) => {
    const app = Fastify({ ...serverOptions, logger: { level: 'error', stream: { write: log } } })
    app.addHook('onRequest', (_request, reply, done) => (onResponse(reply), done()))
    setUp?.(app)
    await app.register(fastifyContract(contract, { onRequest: hook, handlers: handler }, options))
    await app.ready()
    return app.server
  }

/** Plugins such as sessions and compression put time between `send` and the socket. */
function addSlowPlugins(app) {
  app.addHook('preHandler', () => tick())
  app.addHook('onSend', (_request, _reply, payload) => tick(payload))
}

const onExpress =
  (express) =>
  ({ contract, hook, handler, options, onResponse }) => {
    const app = express()
      .use((_req, res, next) => (onResponse(res), next()))
      .use(expressContract(contract, { middleware: hook, handlers: handler }, options))
    return http.createServer(app)
  }

/** Here the reply is out of reach until the route's hooks run. */
const onFetch =
  (createServer) =>
  ({ contract, hook, handler, options, onResponse }) => {
    const onRequest = [(_request, reply) => onResponse(reply), hook]
    const fetch = fetchContract(contract, { onRequest, handlers: handler }, options)
    return createAdaptorServer({ fetch, createServer, overrideGlobalObjects: false })
  }

export const HOSTS = {
  Fastify: onFastify({}),
  'Fastify with slow plugins': onFastify({}, addSlowPlugins),
  'Fastify on HTTP/2': onFastify({ http2: true }),
  'Express 4': onExpress(EXPRESSES['Express 4']),
  'Express 5': onExpress(EXPRESSES['Express 5']),
  fetch: onFetch(http.createServer),
  'fetch on HTTP/2': onFetch(http2.createServer),
}

/** Resolves with a response's status, its text so far, and whether it was complete. */
async function outcomeOf(status, body, isComplete) {
  let text = ''
  body.on('data', (chunk) => (text += chunk)).on('error', () => {})
  await new Promise((resolve) => body.on('close', resolve))
  return { status: status(), text, isComplete: isComplete() }
}

function connectHttp1(port) {
  const agent = new http.Agent({ keepAlive: true, maxSockets: 1 })
  function open(path, headers) {
    const request = http.request({ host: '127.0.0.1', port, agent, method: 'POST', path, headers })
    const outcome = new Promise((resolve) => {
      request.on('error', () => resolve({ isComplete: false }))
      request.on('response', (response) =>
        resolve(
          outcomeOf(
            () => response.statusCode,
            response,
            () => response.complete,
          ),
        ),
      )
    })
    return { request, outcome, cut: () => request.destroy() }
  }
  return { open, close: () => agent.destroy() }
}

function connectHttp2(port) {
  const session = http2.connect(`http://127.0.0.1:${port}`)
  function open(path, headers) {
    const controller = new AbortController()
    const request = session.request(
      { ':method': 'POST', ':path': path, ...headers },
      { signal: controller.signal },
    )
    let status
    request.on('response', (given) => (status = given[':status']))
    const outcome = outcomeOf(
      () => status,
      request,
      () => request.rstCode === 0,
    )
    return { request, outcome, cut: () => controller.abort() }
  }
  return { open, close: () => session.destroy() }
}

/** Starts a host on a loopback port. `open` begins a POST, which the caller ends or cuts. */
export async function startHost(t, name, app) {
  const server = await HOSTS[name](app)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const client = (/HTTP\/2/.test(name) ? connectHttp2 : connectHttp1)(server.address().port)
  t.teardown(() => {
    client.close()
    server.closeAllConnections?.()
    server.close()
  })
  return { server, open: client.open }
}
