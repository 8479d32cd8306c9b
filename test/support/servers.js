import { once } from 'node:events'
import { request } from 'node:http'
import { createAdaptorServer } from '@hono/node-server'
import express5 from 'express'
import express4 from 'express-4'
import Fastify from 'fastify'
import { expressContract } from 'route-contract/express'
import { fastifyContract } from 'route-contract/fastify'
import { fetchContract } from 'route-contract/fetch'

export const EXPRESSES = { 'Express 4': express4, 'Express 5': express5 }

/** Sends a request with its target exactly as written, and follows no redirect. */
export function send(port, path, { method = 'GET', headers = {}, body, chunks } = {}) {
  return new Promise((resolve, reject) => {
    const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) }
    const outgoing = request(
      { host: '127.0.0.1', port, path, method, headers: { ...length, ...headers } },
      async (response) => {
        const bytes = Buffer.concat(await response.toArray().catch((error) => (reject(error), [])))
        const text = bytes.toString()
        const json =
          /json/.test(response.headers['content-type']) &&
          text &&
          !response.headers['content-encoding']
            ? JSON.parse(text)
            : undefined
        resolve({ status: response.statusCode, headers: response.headers, bytes, text, json })
      },
    )
    outgoing.on('error', reject)
    for (const chunk of chunks ?? []) outgoing.write(chunk)
    outgoing.end(body)
  })
}

/** Puts a Fastify app, an Express app or a Node server on a loopback port until the test ends. */
export async function listen(t, app) {
  const server = app.server ?? app.listen(0, '127.0.0.1')
  await (app.server ? app.listen({ port: 0, host: '127.0.0.1' }) : once(server, 'listening'))
  const { port } = server.address()
  const close = () => {
    server.closeAllConnections()
    return app.server ? app.close() : new Promise((resolve) => server.close(resolve))
  }
  t?.teardown(close)
  return {
    port,
    close,
    baseUrl: `http://127.0.0.1:${port}`,
    send: (path, options) => send(port, path, options),
  }
}

/** Renames the neutral `guards` option to a framework's own. */
const withGuards = (handlers, name) =>
  typeof handlers === 'function'
    ? handlers
    : Object.fromEntries(
        Object.entries(handlers).map(([key, value]) =>
          key === 'guards' ? [name, value] : [key, withGuards(value, name)],
        ),
      )

function buildFastify(contract, handlers, { prefix, ...options }, logs) {
  const stream = { write: (line) => logs.push(line) }
  const app = Fastify({
    routerOptions: { maxParamLength: 16_000 },
    logger: { level: 'error', stream },
  })
  return app.register(fastifyContract(contract, withGuards(handlers, 'onRequest'), options), {
    prefix,
  })
}

const buildExpress =
  (express) =>
  (contract, handlers, { prefix = '/', ...options }) =>
    express()
      .set('env', 'test')
      .use(prefix, expressContract(contract, withGuards(handlers, 'middleware'), options))

const buildFetch = (contract, handlers, options) =>
  createAdaptorServer({
    fetch: fetchContract(contract, withGuards(handlers, 'onRequest'), options),
    overrideGlobalObjects: false,
  })

const BUILDERS = {
  Fastify: buildFastify,
  'Express 4': buildExpress(express4),
  'Express 5': buildExpress(express5),
  fetch: buildFetch,
}

export const SERVERS = Object.keys(BUILDERS)

/**
 * Serves a contract on one of the hosts. Handlers use what Fastify's reply and Express's
 * response have in common: `status`, `header`, `send`, `href` and `redirectTo`.
 */
export async function serve(t, kind, contract, handlers, options = {}) {
  const logs = []
  const app = BUILDERS[kind](contract, handlers, options, logs)
  if (kind !== 'Fastify') {
    t?.capture(console, 'error', (error) => logs.push(`${error.message} ${error.cause?.message}`))
  }
  return { ...(await listen(t, app)), logs }
}

/**
 * Serves a contract with one handler that records what arrives. `take()` gives the last arrival,
 * once.
 */
export async function record(t, kind, contract, options) {
  let arrival
  const server = await serve(
    t,
    kind,
    contract,
    (request, reply) => {
      const { params, query, headers, body } = request
      const { name } =
        request.routeOptions?.config.contractRoute ?? request.route.contractRoute ?? request.route
      arrival = { name, params, query, headers, body }
      reply.status(204).send()
    },
    options,
  )
  const take = () => {
    const last = arrival
    arrival = undefined
    return last
  }
  return { ...server, take }
}

/** Runs a test on each host. */
export const onEachServer = (t, title, run) =>
  SERVERS.forEach((kind) => t.test(`${title} (${kind})`, (t) => run(t, kind)))

/** Asserts an answer in the shape of a refusal, whose issues match a pattern. */
export function assertRefused(t, answer, status, cause, title) {
  const words = answer.json?.issues
    ?.map((issue) => `${[issue.in, ...issue.path].join('.')} ${issue.message}`)
    .join('; ')
  t.ok(
    answer.status === status &&
      answer.json.statusCode === status &&
      cause.test(words) &&
      answer.text.length < 4000,
    title,
    {
      wanted: `${status} ${cause}`,
      found: `${answer.status} ${answer.text.slice(0, 600)}`,
    },
  )
}
