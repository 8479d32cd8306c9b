// The start-up checks of all that a browser reads: params, query and history state.
import { RouteError } from '../route-error.js'
import {
  basePlanOf,
  fieldKeysOf,
  listsFields,
  planOf,
  standardOf,
  type Schema,
} from '../schema/index.js'
import {
  findSchemaError,
  type Position,
  type SchemaIssue,
  type ValidatorOf,
} from '../schema/validation.js'
import { internalsOf, lostCodecsOf, type Route } from './route.js'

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

/** Throws the errors of one route's start-up checks. It compiles no schema. */
export class RouteChecker {
  constructor(
    readonly route: Route,
    private readonly validatorOf: ValidatorOf,
  ) {}

  reject(
    field: string,
    message: string,
    code: 'INVALID_SCHEMA' | 'INVALID_CONTRACT' = 'INVALID_SCHEMA',
  ): never {
    throw new RouteError(code, `${field} ${message}`, { route: this.route.name })
  }

  rejectIssue(field: string, issue: SchemaIssue | undefined): void {
    if (issue) this.reject([field, ...issue.path].join('.'), issue.message)
  }

  schema(field: string, schema: Schema, position: Position): void {
    this.rejectIssue(field, findSchemaError(schema, position, this.validatorOf))
    const isReadByName = position === 'params' || position === 'headers'
    if (isReadByName && !listsFields(schema)) {
      this.reject(field, 'must be an object schema that names its properties')
    }
  }
}

function checkParams(checker: RouteChecker, schema: Schema): void {
  const { route } = checker
  checker.schema('params', schema, 'params')
  for (const name of fieldKeysOf(schema)) {
    const segment = internalsOf(route).segments.find(({ names }) => names.includes(name))
    if (!segment) checker.reject(`params.${name}`, `is not in "${route.path}"`, 'INVALID_CONTRACT')
    const isOptional = segment.mark === '?'
    if (isOptional && standardOf(schema) && basePlanOf(planOf(schema)).required.includes(name)) {
      const message = 'is optional in the pattern; make it optional in the schema too'
      checker.reject(`params.${name}`, message)
    }
  }
}

export function checkUrl(checker: RouteChecker): void {
  const { route } = checker
  const { spec, groups } = route
  if (lostCodecsOf(route)) {
    checker.reject(
      'the route',
      'comes from a snapshot, and has lost its refinements; only the contract itself can check values',
      'INVALID_CONTRACT',
    )
  }
  const unknown =
    Object.keys(spec).find((key) => !SPEC_KEYS.includes(key)) ??
    groups.flatMap(Object.keys).find((key) => !GROUP_KEYS.includes(key))
  if (unknown) checker.reject(unknown, 'is not an option of a route or a group', 'INVALID_CONTRACT')
  if (spec.hash && !Array.isArray(spec.hash)) {
    checker.reject('hash', 'must be a list of fragments', 'INVALID_CONTRACT')
  }
  for (const schema of internalsOf(route).params) checkParams(checker, schema)
  if (spec.query !== undefined) checker.schema('query', spec.query, 'query')
  if (spec.state !== undefined) checker.schema('state', spec.state, 'json')
}
