// Generated contracts are served, and held to their own OpenAPI documents as Ajv reads them: a
// request that the document allows is accepted, and every response fits it. docs/openapi.md lists
// the exceptions, which are skipped here.
import assert from 'node:assert/strict'
import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import qs from 'qs'
import t from 'tap'
import { bearer, defineContract, route } from 'route-contract'
import { toOpenApi } from 'route-contract/openapi'
import { compileIn, info } from '../support/documents.js'
import { jsonObjects, jsonSchemas } from '../support/schema-arbitraries.js'
import {
  LIBRARIES,
  nestedSpecs,
  objectSpecs,
  scalarSpecs,
  seeded,
  toJson,
  toSchema,
  ALIASES,
  withValues,
} from '../support/schema-specs.js'
import { serve, SERVERS } from '../support/servers.js'

const JSON_TYPE = 'application/json'
const SIGNED_IN = { authorization: 'Bearer good' }
const OPTIONS = { security: { user: (token) => token === 'good' }, limits: { bodyBytes: 4000 } }

const asWire = (value) => (value === undefined ? undefined : JSON.parse(toJson(value)))

/** Rows of `{ schema, values }`, where some of the values are valid and some are not. */
function rowsFor(specs, library, options) {
  const aliases = Object.values(ALIASES[library])
  return fc.sample(withValues(specs, 3), options).map(({ spec, valid, damaged }, index) => ({
    schema: toSchema(library, spec, { alias: aliases[index % aliases.length] }),
    // Text in place of a `Date` is sent as it is, and so is an array for one of Valibot's objects.
    isException: (given, sent) =>
      damaged.includes(given) &&
      (JSON.stringify(sent)?.includes('"2031-05-06"') ||
        (library === 'Valibot' && JSON.stringify(sent)?.includes('['))),
    values: [...valid, ...damaged],
  }))
}

/** One route for each row. One that takes a body responds with the same schema. */
function contractOf(bodies, queries) {
  const routes = [
    ...bodies.map(({ schema }) => ({ body: schema, responses: { 200: schema } })),
    ...queries.map(({ schema }) => ({ query: schema })),
  ].map((spec, index) => [`r${index}`, route.post(`/${index}`, spec)])
  return defineContract(Object.fromEntries(routes), {
    security: { user: bearer() },
    responses: { 429: null },
  })
}

/** For each document, the validators of its schemas, which many operations share. */
const validators = new WeakMap()

/** What a document says of the operation at one path. */
function readOperation(document, path) {
  const { requestBody, parameters = [], responses } = document.paths[path].post
  const compiled = validators.get(document) ?? validators.set(document, new Map()).get(document)
  function allows(schema, value) {
    const key = JSON.stringify(schema)
    if (!compiled.has(key)) compiled.set(key, compileIn(document, schema))
    return compiled.get(key)(value)
  }
  return {
    allowsBody: (wire) =>
      wire === undefined
        ? !requestBody.required
        : allows(requestBody.content[JSON_TYPE].schema, wire),
    allowsQuery: (wire) =>
      Object.keys(wire).every((key) => parameters.some(({ name }) => name === key)) &&
      parameters.every(({ name, required, schema }) =>
        name in wire ? allows(schema, wire[name]) : !required,
      ),
    assertFits({ status, headers, text, json }) {
      const described = responses[status]
      assert(described, `${status} is not in the document: ${text}`)
      for (const [name, { required }] of Object.entries(described.headers ?? {})) {
        assert(!required || name.toLowerCase() in headers, `${status} lacks ${name}`)
      }
      if (!described.content || !text) return assert.equal(text, '')
      const { schema } = described.content[headers['content-type'].split(';')[0]]
      assert(allows(schema, json), `the response ${text} does not fit ${JSON.stringify(schema)}`)
    },
  }
}

/** OpenAPI's styles cannot write `null`, or an empty list or object. */
const isWritable = (wire) =>
  wire !== null &&
  (typeof wire !== 'object' ||
    (Object.keys(wire).length > 0 && Object.values(wire).every(isWritable)))

const isFlat = (value) => Array.isArray(value) && value.every((item) => typeof item !== 'object')

/** A list in the style `form`, and anything deeper in `deepObject`. */
const toQuery = (wire) =>
  Object.entries(wire)
    .map(([key, value]) =>
      qs.stringify({ [key]: value }, { arrayFormat: isFlat(value) ? 'repeat' : 'indices' }),
    )
    .join('&')

async function holdToDocument(t, kind, bodies, queries) {
  const contract = contractOf(bodies, queries)
  const documents = ['3.1.0', '3.0.3'].map((openapi) => toOpenApi(contract, { info, openapi }))
  let reply
  const server = await serve(
    t,
    kind,
    contract,
    (_request, response) => void response.status(200).send(reply),
    OPTIONS,
  )
  const counts = { allowed: 0, rejected: 0, responses: 0 }

  for (const [index, { values, isException }] of [...bodies, ...queries].entries()) {
    const path = `/${index}`
    const [operation, older] = documents.map((document) => readOperation(document, path))
    const isQuery = index >= bodies.length
    async function call(
      target,
      body,
      headers = { ...SIGNED_IN, ...(body && { 'content-type': JSON_TYPE }) },
    ) {
      const response = await server.send(target, { method: 'POST', headers, body })
      // A handler's invalid value is a 500, which is no part of the API.
      if (response.status === 500 && reply !== undefined) return response
      if (response.status === 200 && isException?.(reply, response.json)) return response
      for (const each of [operation, older]) each.assertFits(response)
      counts.responses++
      return response
    }
    for (const value of values) {
      const wire = asWire(value)
      if (isQuery && (wire?.constructor !== Object || !isWritable(wire))) continue
      reply = isQuery ? undefined : (value ?? null)
      const allows = isQuery ? 'allowsQuery' : 'allowsBody'
      const { status, text } = await (isQuery
        ? call(`${path}?${toQuery(wire)}`)
        : call(path, JSON.stringify(wire)))
      const about = () =>
        `${JSON.stringify(wire)} got ${text} from ${JSON.stringify(documents[0].paths[path].post, (key, item) => (key === 'responses' ? undefined : item))}`
      if (status === 400) counts.rejected++
      if (!operation[allows](wire)) continue
      counts.allowed++
      assert.notEqual(status, 400, about())
      assert(older[allows](wire), `OpenAPI 3.0 does not allow it: ${about()}`)
    }
    if (index > 0) continue
    const errors = [
      await call(path, '1', {}),
      await call(path, '1', { authorization: 'Bearer bad' }),
      await call(path, '{'),
      await call(path, `"${'a'.repeat(5000)}"`),
      await call(path, '1', { ...SIGNED_IN, 'content-type': 'text/plain' }),
    ]
    t.same(
      errors.map(({ status }) => status),
      [401, 401, 400, 413, 415],
      'built-in errors fit',
    )
  }
  t.ok(counts.allowed > 10 && counts.rejected > 10, JSON.stringify(counts))
}

const { value: bodySpecs } = nestedSpecs()
const querySpecs = objectSpecs(
  fc.oneof(
    scalarSpecs,
    scalarSpecs.map((of) => ({ kind: 'list', of })),
    objectSpecs(scalarSpecs),
  ),
)

/** Each seed pairs the libraries with other hosts. */
const hostAt = (index) => SERVERS[(index + seeded(1).seed) % SERVERS.length]

for (const [index, library] of LIBRARIES.entries()) {
  t.test(`${library} on ${hostAt(index)}`, (t) =>
    holdToDocument(
      t,
      hostAt(index),
      rowsFor(bodySpecs, library, seeded(20)),
      rowsFor(querySpecs, library, seeded(8)),
    ),
  )
}

t.test(`overlapping JSON Schemas on ${hostAt(3)}`, (t) => {
  const rows = fc.record({
    // These may require a key that they do not declare, and that the filter removes.
    isException: fc.constant((given, sent) => !isDeepStrictEqual(given, sent)),
    schema: jsonSchemas,
    values: fc.array(jsonObjects, { minLength: 10, maxLength: 10 }),
  })
  return holdToDocument(t, hostAt(3), fc.sample(rows, seeded(12)), [])
})
