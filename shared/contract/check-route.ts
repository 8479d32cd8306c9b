// The start-up checks of all that a server reads and writes.
import { fieldKeysOf, fieldsOf, isPlainText, planOf, type Schema } from '../schema/index.js'
import { findResponseError, type Position, type ValidatorOf } from '../schema/validation.js'
import { typeOf } from '../values.js'
import { declaredAs, type Declared } from './body.js'
import { checkUrl, RouteChecker } from './check-url.js'
import { isCommonHeader } from './common-headers.js'
import { responsesOf, schemasOf, type Route, type RouteSpec } from './route.js'

const POSITIONS: Record<string, Position> = { form: 'query', multipart: 'multipart' }

function checkSecurity(checker: RouteChecker, named: RouteSpec['security']): void {
  const advice = 'write { name: bearer() }, with basic(), apiKey() or null'
  if (named !== undefined && (typeOf(named) !== 'object' || Array.isArray(named.schemes))) {
    checker.reject('security', `needs a name for each identity; ${advice}`, 'INVALID_CONTRACT')
  }
  for (const [name, given] of Object.entries(named ?? {})) {
    if (given !== null && !given?.schemes?.length) {
      checker.reject(`security.${name}`, `is not a scheme; ${advice}`, 'INVALID_CONTRACT')
    }
  }
}

function checkRequestHeaders(checker: RouteChecker, schema: Schema): void {
  checker.schema('headers', schema, 'headers')
  for (const { key, plan } of fieldsOf(planOf(schema))) {
    if (isPlainText(plan) || !isCommonHeader(key)) continue
    const message = 'needs a plain string schema, since other middleware reads it too'
    checker.reject(`headers.${key}`, message)
  }
}

function checkRequestBody(checker: RouteChecker, declared: Declared): void {
  const { method } = checker.route
  const { contentType, headers, kind, schema } = declared
  if (contentType && (method === 'GET' || method === 'HEAD')) {
    checker.reject('body', `cannot be sent with ${method}`, 'INVALID_CONTRACT')
  }
  if (headers) {
    const message = "cannot be withHeaders(), which is for responses; use the route's headers"
    checker.reject('body', message, 'INVALID_CONTRACT')
  }
  if (kind === 'events') {
    checker.reject('body', 'cannot be events(), which is for responses', 'INVALID_CONTRACT')
  }
  if (schema) checker.schema('body', schema, POSITIONS[`${kind}`] ?? 'json')
}

function checkResponseSchema(
  checker: RouteChecker,
  field: string,
  schema: Schema,
  position: Position,
): void {
  checker.schema(field, schema, position)
  checker.rejectIssue(field, findResponseError(schema))
}

function checkResponse(checker: RouteChecker, status: string, given?: Schema | null): void {
  const field = `responses.${status}`
  if (!/^([2-5]\d\d|[45]XX)$/.test(status)) {
    checker.reject(field, 'is not a status from 200 to 599, 4XX or 5XX', 'INVALID_CONTRACT')
  }
  if (given === undefined) checker.reject(field, 'is undefined; write null for no body')
  const { contentType, headers, kind, schema } = declaredAs(given)
  if (contentType && ['204', '205', '304'].includes(status)) {
    checker.reject(field, 'cannot have a body; write null', 'INVALID_CONTRACT')
  }
  if (kind === 'form' || kind === 'multipart') {
    checker.reject(field, `cannot be ${kind}(), which is for requests`, 'INVALID_CONTRACT')
  }
  if (schema) checkResponseSchema(checker, field, schema, 'json')
  if (!headers) return
  checkResponseSchema(checker, `${field}.headers`, headers, 'headers')
  if (fieldKeysOf(headers).some((name) => name.toLowerCase() === 'set-cookie')) {
    const message = 'is hidden from fetch; set it without declaring it'
    checker.reject(`${field}.headers.set-cookie`, message)
  }
}

/** @throws RouteError `INVALID_SCHEMA` or `INVALID_CONTRACT` */
export function checkRoute(route: Route, validatorOf: ValidatorOf): void {
  const checker = new RouteChecker(route, validatorOf)
  const { spec, groups } = route
  checkUrl(checker)
  for (const schema of schemasOf(route, 'headers')) checkRequestHeaders(checker, schema)
  checkRequestBody(checker, declaredAs(spec.body))
  for (const { security } of [spec, ...groups]) checkSecurity(checker, security)
  for (const [status, given] of responsesOf(route)) checkResponse(checker, status, given)
}
