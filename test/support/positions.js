// Each position that a schema can have in a route, and a way to send a value through it.
import fc from 'fast-check'
import qs from 'qs'
import { flatSpecs, nestedSpecs, objectSpecs, scalarSpecs, toJson } from './schema-specs.js'

const nested = nestedSpecs()
const asFields = (value) =>
  qs.stringify(JSON.parse(toJson(value)), { strictNullHandling: true, allowEmptyArrays: true })
const asHeaders = (value) =>
  Object.entries(JSON.parse(toJson(value))).map(([name, item]) => [name, `${item}`])
const withType = (type, body) => ({ headers: { 'content-type': type }, body })
const paramSpecs = fc
  .tuple(scalarSpecs, fc.boolean(), fc.boolean())
  .map(([a, aliased, isOptional]) => ({
    kind: 'object',
    fields: { a, b: isOptional ? { kind: 'optional', of: a } : a },
    aliased,
  }))

/**
 * `declare` makes the route's spec, `part` is where a request has the value, and `handWritten` is
 * the request that other software would send.
 */
export const POSITIONS = {
  params: {
    specs: paramSpecs,
    part: 'params',
    pattern: ({ fields }) => (fields.b.kind === 'optional' ? '/:a/:b?' : '/:a/:b'),
    declare: (params) => ({ params }),
    handWritten: (value) => ({
      url: asHeaders(value)
        .map(([, text]) => `/${encodeURIComponent(text)}`)
        .join(''),
    }),
  },
  query: {
    specs: nested.object,
    part: 'query',
    declare: (query) => ({ query }),
    handWritten: (value) => ({ url: `/?${asFields(value)}` }),
  },
  headers: {
    specs: objectSpecs(flatSpecs),
    part: 'headers',
    declare: (headers) => ({ headers }),
    handWritten: (value) => ({ headers: asHeaders(value) }),
  },
  form: {
    specs: nested.object,
    part: 'body',
    declare: (schema, { form }) => ({ body: form(schema) }),
    handWritten: (value) => withType('application/x-www-form-urlencoded', asFields(value)),
  },
  body: {
    specs: nested.value,
    part: 'body',
    declare: (body) => ({ body }),
    handWritten: (value) => withType('application/json', toJson(value)),
  },
  response: {
    specs: nested.value,
    declare: (schema) => ({ responses: { 200: schema } }),
    respond: (reply, value) => reply.send(value),
    read: ({ body }) => body,
  },
  'response headers': {
    specs: objectSpecs(flatSpecs),
    declare: (schema, { withHeaders }) => ({ responses: { 200: withHeaders(null, schema) } }),
    respond: (reply, value) => reply.headers(value).send(),
    read: ({ headers }) => headers,
  },
}

const ORIGIN = 'http://127.0.0.1'
/** Valibot's message lists what it expected, which it does not know behind `v.lazy`. */
const toRejection = (text) => ({ rejected: text.replace(/Expected .*? but received/g, '…') })
const describeError = ({ code, message }) => toRejection(`${code} ${message}`)
const declaredIn = (headers) =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => name.length === 1))

/**
 * Serves one route with a schema in a position. Each way to use it returns what was `sent`, and
 * what `arrived` or why it was `rejected`.
 *
 * @param builds the package's exports for the `server` and for the `client`
 */
export function serveAt(position, spec, schema, { server, client }) {
  const { part, pattern, declare, handWritten, respond, read } = position
  const contractOf = (build) =>
    build.defineContract({ it: build.route.post(pattern?.(spec) ?? '/', declare(schema, build)) })
  let current, arrived, sent
  const serve = server.fetchContract(contractOf(server), (request, reply) => {
    if (respond) return respond(reply, current)
    arrived = part === 'headers' ? declaredIn(request.headers) : request[part]
    return reply.code(204).send()
  })
  const api = client.createClient(contractOf(client), {
    baseUrl: ORIGIN,
    fetch(url, init) {
      sent = [url, init.body, [...init.headers]]
      return serve(new Request(url, init))
    },
  })
  return {
    async call(value) {
      current = value
      sent = undefined
      try {
        const result = await api.it(part ? { [part]: value } : {})
        return { sent, arrived: read ? read(result) : arrived }
      } catch (error) {
        return { sent, ...describeError(error) }
      }
    },
    async send(value) {
      const { url = '/', ...init } = handWritten(value)
      const response = await serve(new Request(ORIGIN + url, { method: 'POST', ...init }))
      return response.ok ? { arrived } : toRejection(await response.text())
    },
  }
}

/** All that happens to some values in a position, or the error at start-up. */
export async function observe(position, spec, schema, values, builds) {
  let route
  try {
    route = serveAt(position, spec, schema, builds)
  } catch (error) {
    return [describeError(error)]
  }
  const outcomes = []
  for (const value of values) {
    outcomes.push(await route.call(value))
    if (position.handWritten) outcomes.push(await route.send(value))
  }
  return outcomes
}
