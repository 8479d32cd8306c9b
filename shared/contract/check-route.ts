import { RouteError } from '../route-error.js'
import type { ValidatorOf } from '../schema/validation/schema-validator.js'
import { findSchemaError, type Medium } from '../schema/validation/schema-errors.js'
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
import { isCommonHeader } from './common-headers.js'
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

const MEDIA: Record<string, Medium> = { form: 'query', multipart: 'multipart' }

const isText = (shape: Shape): boolean =>
  !shape['~codec'] &&
  (shape.anyOf?.every(isText) ??
    shape.enum?.every((value) => typeof value === 'string') ??
    ['string', 'RegExp'].includes(`${shape.type}`))

/** Checks a route's schemas at start-up, without compiling them. */
export class RouteCheck {
  constructor(
    private readonly route: Route,
    private readonly validatorOf: ValidatorOf,
  ) {}

  private reject(
    field: string,
    message: string,
    code: 'INVALID_SCHEMA' | 'INVALID_CONTRACT' = 'INVALID_SCHEMA',
  ): never {
    throw new RouteError(code, `${field} ${message}`, { route: this.route.name })
  }

  private schema(field: string, schema: Schema, medium: Medium, response = false): void {
    const issue = findSchemaError(schema, medium, response, this.validatorOf)
    if (issue) this.reject([field, ...issue.path].join('.'), issue.message)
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
    // The fields of a union or a record are not known in advance.
    const isNamed = !gather([shape]).some(
      (part) =>
        !part.properties && someInPlace({ ...part, allOf: [], '~target': undefined }, declares),
    )
    return (
      (isNamed && fieldsOf(shape)) ||
      this.reject(field, 'must be an object schema that names its properties')
    )
  }

  private body(field: string, { kind, schema }: Declared, response: boolean): void {
    const isForm = kind === 'form' || kind === 'multipart'
    if (response ? isForm : kind === 'events') {
      const use = isForm ? 'requests' : 'responses'
      this.reject(field, `cannot be ${kind}(), which is for ${use}`, 'INVALID_CONTRACT')
    }
    if (schema) this.schema(field, schema, MEDIA[`${kind}`] ?? 'json', response)
  }

  private security(named: RouteSpec['security']): void {
    const advice = 'write { name: bearer() }, with basic(), apiKey() or null'
    if (named !== undefined && (typeOf(named) !== 'object' || Array.isArray(named.schemes))) {
      this.reject('security', `needs a name for each identity; ${advice}`, 'INVALID_CONTRACT')
    }
    for (const [name, given] of Object.entries(named ?? {})) {
      if (given !== null && !given?.schemes?.length) {
        this.reject(`security.${name}`, `is not a scheme; ${advice}`, 'INVALID_CONTRACT')
      }
    }
  }

  /** Checks the parts that a browser reads: params, query and history state. */
  url(): void {
    const { spec, groups } = this.route
    if (lostCodecsOf(this.route)) {
      this.reject(
        'the route',
        'comes from a snapshot, and has lost its refinements; only the contract itself can check values',
        'INVALID_CONTRACT',
      )
    }
    const unknown =
      Object.keys(spec).find((key) => !SPEC_KEYS.includes(key)) ??
      groups.flatMap(Object.keys).find((key) => !GROUP_KEYS.includes(key))
    if (unknown) this.reject(unknown, 'is not an option of a route or a group', 'INVALID_CONTRACT')
    if (spec.hash && !Array.isArray(spec.hash)) {
      this.reject('hash', 'must be a list of fragments', 'INVALID_CONTRACT')
    }
    const { params, segments } = internalsOf(this.route)
    for (const schema of params) {
      for (const name of Object.keys(this.fields('params', schema, 'params'))) {
        const segment = segments.find(({ names }) => names.includes(name))
        if (!segment) {
          this.reject(`params.${name}`, `is not in "${this.route.path}"`, 'INVALID_CONTRACT')
        }
        if (
          segment.mark === '?' &&
          standardOf(schema) &&
          shapeOf(schema).required?.includes(name)
        ) {
          this.reject(
            `params.${name}`,
            'is optional in the pattern; make it optional in the schema too',
          )
        }
      }
    }
    if (spec.query !== undefined) this.schema('query', spec.query, 'query')
    if (spec.state !== undefined) this.schema('state', spec.state, 'json')
  }

  /** Checks every part that a server reads or writes. */
  all(): void {
    const { spec, groups } = this.route
    this.url()
    for (const schema of schemasOf(this.route, 'headers')) this.requestHeaders(schema)
    this.requestBody(declaredAs(spec.body))
    for (const { security } of [spec, ...groups]) this.security(security)
    for (const [status, given] of responsesOf(this.route)) {
      this.response(status, given)
    }
  }

  private requestHeaders(schema: Schema): void {
    for (const [name, shape] of Object.entries(this.fields('headers', schema, 'headers'))) {
      if (isText(shape) || !isCommonHeader(name)) continue
      const message = 'needs a plain string schema, since other middleware reads it too'
      this.reject(`headers.${name}`, message)
    }
  }

  private requestBody(declared: Declared): void {
    const { method } = this.route
    if (declared.contentType && (method === 'GET' || method === 'HEAD')) {
      this.reject('body', `cannot be sent with ${method}`, 'INVALID_CONTRACT')
    }
    if (declared.headers) {
      const message = "cannot be withHeaders(), which is for responses; use the route's headers"
      this.reject('body', message, 'INVALID_CONTRACT')
    }
    this.body('body', declared, false)
  }

  private response(status: string, given: Schema | null | undefined): void {
    const field = `responses.${status}`
    if (!/^([2-5]\d\d|[45]XX)$/.test(status)) {
      this.reject(field, 'is not a status from 200 to 599, 4XX or 5XX', 'INVALID_CONTRACT')
    }
    if (given === undefined) this.reject(field, 'is undefined; write null for no body')
    const declared = declaredAs(given)
    if (declared.contentType && ['204', '205', '304'].includes(status)) {
      this.reject(field, 'cannot have a body; write null', 'INVALID_CONTRACT')
    }
    this.body(field, declared, true)
    if (!declared.headers) return
    const names = Object.keys(this.fields(`${field}.headers`, declared.headers, 'headers', true))
    if (names.some((name) => name.toLowerCase() === 'set-cookie')) {
      const message = 'is hidden from fetch; set it without declaring it'
      this.reject(`${field}.headers.set-cookie`, message)
    }
  }
}
