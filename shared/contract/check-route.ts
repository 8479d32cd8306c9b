import { RouteError } from '../route-error.js'
import type { CheckerOf } from '../schema/check/checker.js'
import { findFlaw, type Medium } from '../schema/check/find-flaw.js'
import { shapeOf } from '../schema/libraries/shape-of.js'
import { standardOf } from '../schema/libraries/standard.js'
import {
  declares,
  fieldsOf,
  gather,
  someInPlace,
  typeOf,
  type Schema,
  type Shape,
} from '../schema/shape.js'
import { declaredAs, type Declared } from './body.js'
import {
  internalsOf,
  lostCodecsOf,
  responsesOf,
  schemasOf,
  type Route,
  type RouteSpec,
} from './route.js'

const GROUP_KEYS = ['prefix', 'params', 'headers', 'responses', 'security', 'tags']
const SPEC_KEYS = [
  'params',
  'query',
  'headers',
  'body',
  'responses',
  'security',
  'hash',
  'state',
  'summary',
  'description',
  'tags',
  'deprecated',
  'meta',
]

// The request headers that Node's own types declare as text. Other middleware reads them too.
const NODE_HEADERS =
  /^(accept(-.+)?|access-control-.+|age|allow|alt-svc|authorization|cache-control|connection|content-.+|cookie|date|etag|expect|expires|forwarded|from|host|if-.+|last-modified|location|origin|pragma|proxy-auth.+|public-key-pins|range|referer|retry-after|sec-(fetch|websocket)-.+|strict-transport-security|tk|trailer|transfer-encoding|upgrade|user-agent|vary|via|warning|www-authenticate)$/i

const isText = (shape: Shape): boolean =>
  !shape['~codec'] &&
  (shape.anyOf?.every(isText) ??
    shape.enum?.every((value) => typeof value === 'string') ??
    /^(string|RegExp)$/.test(`${shape.type}`))

/** Checks a route's schemas at start-up, without compiling them. */
export class RouteCheck {
  constructor(
    private readonly route: Route,
    private readonly checkerOf: CheckerOf,
  ) {}

  private refuse(
    field: string,
    message: string,
    code: 'INVALID_SCHEMA' | 'INVALID_CONTRACT' = 'INVALID_SCHEMA',
  ): never {
    throw new RouteError(code, `${field} ${message}`, { route: this.route.name })
  }

  private schema(field: string, schema: Schema, medium: Medium, response = false): void {
    const problem = findFlaw(schema, medium, response, this.checkerOf)
    if (problem) this.refuse([field, ...problem.path].join('.'), problem.message)
  }

  /** A schema whose fields are read one by one. */
  private fields(
    field: string,
    schema: Schema,
    medium: 'params' | 'headers',
    response?: boolean,
  ): Record<string, Shape> {
    this.schema(field, schema, medium, response)
    const shape = shapeOf(schema)
    // Which fields a union has, or a record, is not known before they are read.
    const isNamed = !gather([shape]).some(
      (part) =>
        !part.properties && someInPlace({ ...part, allOf: [], '~target': undefined }, declares),
    )
    return (
      (isNamed && fieldsOf(shape)) ||
      this.refuse(field, 'must be an object schema that names its properties')
    )
  }

  private body(field: string, { kind, schema }: Declared, response: boolean): void {
    if (response ? kind === 'form' || kind === 'multipart' : kind === 'events') {
      this.refuse(
        field,
        `cannot be ${kind}(), which is for ${response ? 'requests' : 'responses'}`,
        'INVALID_CONTRACT',
      )
    }
    if (schema) {
      this.schema(
        field,
        schema,
        kind === 'form' ? 'query' : kind === 'multipart' ? kind : 'json',
        response,
      )
    }
  }

  private security(named: RouteSpec['security']): void {
    const advice = 'write { name: bearer() }, with basic(), apiKey() or null'
    if (named !== undefined && (typeOf(named) !== 'object' || Array.isArray(named.schemes))) {
      this.refuse('security', `needs a name for each identity; ${advice}`, 'INVALID_CONTRACT')
    }
    for (const [name, given] of Object.entries(named ?? {})) {
      if (given !== null && !given?.schemes?.length) {
        this.refuse(`security.${name}`, `is not a scheme; ${advice}`, 'INVALID_CONTRACT')
      }
    }
  }

  /** All that a browser reads: params, query and history state. */
  url(): void {
    const { spec, groups } = this.route
    if (lostCodecsOf(this.route)) {
      this.refuse(
        'the route',
        'comes from a snapshot, and has lost its refinements; only the contract itself can check values',
        'INVALID_CONTRACT',
      )
    }
    const unknown =
      Object.keys(spec).find((key) => !SPEC_KEYS.includes(key)) ??
      groups.flatMap(Object.keys).find((key) => !GROUP_KEYS.includes(key))
    if (unknown) this.refuse(unknown, 'is not an option of a route or a group', 'INVALID_CONTRACT')
    if (spec.hash && !Array.isArray(spec.hash)) {
      this.refuse('hash', 'must be a list of fragments', 'INVALID_CONTRACT')
    }
    const { params, segments } = internalsOf(this.route)
    for (const schema of params) {
      for (const name of Object.keys(this.fields('params', schema, 'params'))) {
        const segment = segments.find(({ names }) => names.includes(name))
        if (!segment) {
          this.refuse(`params.${name}`, `is not in "${this.route.path}"`, 'INVALID_CONTRACT')
        }
        if (
          segment.mark === '?' &&
          standardOf(schema) &&
          shapeOf(schema).required?.includes(name)
        ) {
          this.refuse(
            `params.${name}`,
            'is optional in the pattern; make it optional in the schema too',
          )
        }
      }
    }
    if (spec.query !== undefined) this.schema('query', spec.query, 'query')
    if (spec.state !== undefined) this.schema('state', spec.state, 'json')
  }

  /** All that a server reads and writes. */
  all(): void {
    const { method, spec } = this.route
    this.url()
    for (const schema of schemasOf(this.route, 'headers')) {
      for (const [name, shape] of Object.entries(this.fields('headers', schema, 'headers'))) {
        if (NODE_HEADERS.test(name) && !isText(shape)) {
          this.refuse(
            `headers.${name}`,
            'needs a plain string schema, since other middleware reads it too',
          )
        }
      }
    }
    if (declaredAs(spec.body).contentType && (method === 'GET' || method === 'HEAD')) {
      this.refuse('body', `cannot be sent with ${method}`, 'INVALID_CONTRACT')
    }
    if (declaredAs(spec.body).headers) {
      this.refuse(
        'body',
        "cannot be withHeaders(), which is for responses; use the route's headers",
        'INVALID_CONTRACT',
      )
    }
    this.body('body', declaredAs(spec.body), false)
    for (const { security } of [spec, ...this.route.groups]) this.security(security)

    for (const [status, response] of Object.entries(responsesOf(this.route))) {
      const field = `responses.${status}`
      if (!/^([2-5]\d\d|[45]XX)$/.test(status)) {
        this.refuse(field, 'is not a status from 200 to 599, 4XX or 5XX', 'INVALID_CONTRACT')
      }
      if (response === undefined) this.refuse(field, 'is undefined; write null for no body')
      const declared = declaredAs(response)
      if (declared.contentType && /^(204|205|304)$/.test(status)) {
        this.refuse(field, 'cannot have a body; write null', 'INVALID_CONTRACT')
      }
      this.body(field, declared, true)
      const headers = Object.keys(
        declared.headers ? this.fields(`${field}.headers`, declared.headers, 'headers', true) : {},
      )
      if (headers.some((name) => /^set-cookie$/i.test(name))) {
        this.refuse(
          `${field}.headers.set-cookie`,
          'is hidden from fetch; set it without declaring it',
        )
      }
    }
  }
}
