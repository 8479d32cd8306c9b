import { pickHeaders } from '../../shared/bodies/with-headers.js'
import { declaredAs, type BodyKind, type Declared } from '../../shared/contract/body.js'
import { schemasOf, type Route } from '../../shared/contract/route.js'
import {
  nestFields,
  splitPairs,
  toPairs,
  type Fields,
  type Pair,
} from '../../shared/read/fields.js'
import { pastLimit, type Limits } from '../../shared/read/limits.js'
import { readFields, RouteReader } from '../../shared/read/route-reader.js'
import { Validation } from '../../shared/read/validation.js'
import { andThen, fieldsOf, mayBeAbsent, type Schema } from '../../shared/schema/index.js'
import { parseDecoded } from '../../shared/schema/validation.js'
import { isObject } from '../../shared/values.js'
import { receiveJson } from '../codegen/receive-json.js'
import { validatorOf } from '../common/validator-of.js'
import { toHandlerBytes } from './byte-blocks.js'
import { withEarlierParams, withEarlierQuery, type HostValues } from './earlier-changes.js'
import type { HeaderMap } from './header-map.js'

/** The host's request. It is passed to verifiers, and the identities are stored on it. */
export interface HostRequest {
  readonly method: string
  readonly headers: HeaderMap
  security?: unknown
}

/** The undecoded input of a request that has matched a route, in the same form for every host. */
export interface RawInput {
  /** The param names, and their percent-decoded texts. */
  readonly names: readonly string[]
  readonly texts: readonly string[]
  /** The query string, without the `?`. */
  readonly query: string
  readonly request: HostRequest
  readonly hostParams?: HostValues
  readonly hostQuery?: HostValues
}

/** The result of validating a request's head: its params, query and headers. */
export class HeadValidation extends Validation {
  params: Record<string, unknown> = {}
  query: unknown
  /**
   * All the request's headers, with the declared ones decoded; absent where the route declares
   * none.
   */
  headers?: Record<string, unknown>
}

/** The result of validating a request's body. */
export class BodyValidation extends Validation {
  body: unknown
}

const emptyBodyOf = (kind: BodyKind): unknown =>
  kind === 'text' ? '' : toHandlerBytes(new Uint8Array())

/** Fields parsed by this package, as opposed to the app's own body parser. */
const parsedFields = new WeakSet<object>()

/** Validates and decodes one route's requests. */
export class RequestReader {
  readonly body: Declared
  private readonly url: RouteReader
  private readonly headerSchemas: Schema[]

  constructor(
    readonly route: Route,
    readonly limits: Limits,
  ) {
    this.url = new RouteReader(route, validatorOf)
    this.headerSchemas = schemasOf(route, 'headers').reverse()
    this.body = declaredAs(route.spec.body)
  }

  /** Validates and decodes a request's params, query and headers. */
  readHead({ names, texts, query, request, hostParams, hostQuery }: RawInput): HeadValidation {
    const { limits } = this
    const head = new HeadValidation(this.route.name, limits)
    this.url.params(
      names,
      hostParams ? withEarlierParams(names, texts, hostParams) : texts,
      head.params,
      head,
    )
    let pairs = splitPairs(query, limits.queryPairs)
    // Express's parser counts empty pairs towards its limit, and hides the pairs beyond it from
    // earlier middleware.
    if (
      hostQuery &&
      query.includes('&&') &&
      query.split('&').length > Math.max(limits.queryPairs, 1000)
    ) {
      head.add('query', [], pastLimit(limits, 'queryPairs', 'pairs'))
    }
    if (hostQuery && pairs.length <= limits.queryPairs) {
      pairs = withEarlierQuery(pairs, hostQuery, limits)
    }
    this.url.query(pairs, head, (value) => (head.query = value))
    for (const schema of this.headerSchemas) this.readHeaders(schema, request.headers, head)
    return head
  }

  /** Nests the pairs of a form or a multipart body, or throws a request error. */
  toFields(pairs: Pair[]): Fields {
    const validation = new Validation(this.route.name, this.limits)
    const fields = nestFields(pairs, 'body', validation)
    if (!fields) throw validation.error()
    parsedFields.add(fields)
    return fields
  }

  private readHeaders(schema: Schema, given: HeaderMap, head: HeadValidation): void {
    const headers = (head.headers ??= { ...given })
    const validator = validatorOf(schema, true)
    const declared = fieldsOf(validator.plan).map(({ key }) => key)
    const fields = pickHeaders(schema, (name) =>
      Object.hasOwn(given, name) ? given[name]?.toString() : undefined,
    )
    readFields('headers', validator, fields, head, (values) => {
      for (const name of new Set([...declared, ...Object.keys(values as object)])) {
        const value = (values as Record<string, unknown>)[name]
        const lower = name.toLowerCase()
        if (value === undefined) delete headers[lower]
        else headers[lower] = value
        // Not enumerable, so that code which forwards the headers does not send one twice.
        if (name !== lower) {
          Object.defineProperty(headers, name, { value, writable: true, configurable: true })
        }
      }
    })
  }

  /** Validates and decodes a body parsed by `parseBody` or by the app's own parser. */
  readBody(parsed: unknown): BodyValidation {
    const validation = new BodyValidation(this.route.name, this.limits)
    const onValid = (value: unknown): unknown => (validation.body = value)
    const { kind, schema } = this.body
    if (!schema) onValid(kind && (parsed ?? emptyBodyOf(kind)))
    else if (kind) {
      const given = isObject(parsed) ? parsed : {}
      const fields = parsedFields.has(given)
        ? (given as Fields)
        : nestFields(toPairs(given, this.limits.queryDepth), 'body', validation)
      if (fields) readFields('body', validatorOf(schema, true), fields, validation, onValid)
    } else if (parsed === undefined) this.readAbsent(schema, validation)
    else receiveJson(validatorOf(schema, true), parsed, validation, onValid)
    return validation
  }

  private readAbsent(schema: Schema, validation: BodyValidation): void {
    const { plan, parse } = validatorOf(schema, true)
    const required = { issues: [{ path: [], message: 'is required, but the request has none' }] }
    const byPlan = mayBeAbsent(plan) ? {} : required
    const result = parse
      ? andThen(parseDecoded(parse, undefined, 1), (parsed) => (parsed.issues ? required : parsed))
      : byPlan
    validation.settle('body', result, (value) => (validation.body = value))
  }
}
