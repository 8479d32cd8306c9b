// What is wrong with a schema itself, which a server or a matcher reports at start-up.
import { Has as knowsFormat } from 'typebox/format'
import { isObject, typeOf } from '../../values.js'
import { send } from '../convert/send.js'
import { libraryOf } from '../libraries/library-of.js'
import { shapeOf } from '../libraries/shape-of.js'
import { standardOf } from '../libraries/standard.js'
import { isTypeBox, lacksEncoder } from '../libraries/typebox.js'
import { listParts, type Part } from '../list-parts.js'
import { planFor } from '../plan/plan-for.js'
import { gather, referenceOf, someShape, toRegExp, type Schema, type Shape } from '../shape.js'
import { INNER_KEYWORDS, NAMING_KEYWORDS } from '../subschema-keywords.js'
import type { SchemaIssue } from './issues.js'
import type { PlanValidator } from './plan-validator.js'
import type { ValidatorOf } from './schema-validator.js'

/** Where a schema is used, which limits what it can hold. */
export type Position = 'params' | 'headers' | 'query' | 'multipart' | 'json'

const TYPES = [
  'string',
  'number',
  'integer',
  'boolean',
  'null',
  'array',
  'object',
  'Date',
  'bigint',
  'RegExp',
  'undefined',
  'file',
]

/** OpenAPI's formats that describe a string and check nothing. */
const HINTS = ['password', 'binary', 'byte']

/** For each keyword whose value the planner relies on, a test of that value's type. */
const KEYWORD_TYPES: [keywords: string[], expected: string, test: (value: unknown) => boolean][] = [
  [['required'], "a list of keys, beside an object's properties", Array.isArray],
  [['enum', 'allOf', 'anyOf', 'oneOf', 'prefixItems'], 'a list', Array.isArray],
  [NAMING_KEYWORDS, 'an object', (value) => typeOf(value) === 'object'],
]

function keywordError(shape: Shape): string | undefined {
  for (const [keywords, expected, test] of KEYWORD_TYPES) {
    const wrong = keywords.find((keyword) => shape[keyword] != null && !test(shape[keyword]))
    if (wrong) return `is not a valid schema: "${wrong}" must be ${expected}`
  }
}

/** What is wrong with a shape in any position. */
function shapeError(shape: Shape, ownFormats: boolean): string | undefined {
  const { type, format, pattern } = shape
  if (standardOf(shape['~source']!) && !ownFormats) {
    return 'is a schema of another library inside a TypeBox schema; use one library for the whole of it'
  }
  const odd = [type ?? []].flat().find((name) => !TYPES.includes(name))
  if (odd) {
    return `has the type ${odd}, which cannot travel; describe what is sent, and add a transform`
  }
  if (shape.required?.includes('__proto__')) return 'requires __proto__, which cannot be a key'
  if (lacksEncoder(shape)) {
    return 'can be decoded but not encoded; use Type.Codec with both directions'
  }
  if (ownFormats) return undefined
  if (
    type === 'string' &&
    typeof format === 'string' &&
    !HINTS.includes(format) &&
    !knowsFormat(format)
  ) {
    return `has the unknown format "${format}"; use a pattern, or register it with Format.Set from "typebox/format"`
  }
  try {
    if (typeof pattern === 'string') toRegExp(pattern)
    for (const source in shape.patternProperties) toRegExp(source)
  } catch (error) {
    return `is not a valid schema: ${(error as Error).message}`
  }
}

function fileError({ path }: Part, position: Position): string | undefined {
  if (position !== 'multipart') return 'is a file, which only a multipart() body can carry'
  const isField = path.length === 1 || (path.length === 2 && path[1] === '*')
  return isField ? undefined : 'is a file inside another field; make it a field of its own'
}

const typeKeywordOf = (shape: Shape): Shape['type'] =>
  gather([shape]).find(({ type }) => type)?.type

/** What text cannot represent. */
function textError({ shape, path }: Part, position: Position): string | undefined {
  const { type } = shape
  const depth = path.length
  if (/[[\]]|^$/.test(`${path.at(-1)}`)) return 'has a name that is empty or holds a bracket'
  if (position === 'params' && depth && (type === 'array' || type === 'object')) {
    return `is an ${type}, which a path cannot carry; use a transform from a string`
  }
  if (position === 'headers' && ((type === 'object' && depth) || (type === 'array' && depth > 1))) {
    return 'is nested, which a header cannot carry; use a transform from a string'
  }
  const types = (shape.anyOf ?? shape.oneOf)?.map(typeKeywordOf)
  if (!types?.includes('array')) return undefined
  if (position === 'headers' && types.some((other) => other !== 'array')) {
    return 'is a list or one value, which look the same in a header; use a list'
  }
  if (types.includes('object')) {
    return 'is an array or an object, which look the same in a query; use two fields'
  }
}

/**
 * Why one part of a schema cannot be serialized in a position.
 *
 * @param ownFormats the schema's own library checks formats and patterns
 */
function partError(part: Part, position: Position, ownFormats: boolean): string | undefined {
  const { shape, path } = part
  if (path.at(-1) === '__proto__') return 'cannot be a key'
  if (!isObject(shape)) return typeof shape === 'boolean' ? undefined : 'is not a schema'
  if (shape.type === 'file') return fileError(part, position)
  return (
    shapeError(shape, ownFormats) ?? (position === 'json' ? undefined : textError(part, position))
  )
}

/** What is wrong with a reference that cannot be resolved. */
export function referenceError(shape: Shape): string | undefined {
  const ref = referenceOf(shape)
  if (ref === undefined || shape['~target'] !== undefined) return undefined
  if (/#[^/]/.test(ref)) return `refers to the anchor "${ref}"; use a JSON pointer or an $id`
  return `refers to "${ref}", which is not in this schema; embed that schema, or use a recursive type or a module`
}

function defaultError({ shape }: Part, validator: PlanValidator): string | undefined {
  if (typeof shape.default === 'function') return undefined
  const plan = planFor([shape])
  const wire = send(plan, shape.default, { skipCodecs: true }, () => undefined)
  return wire !== undefined && validator.accepts(plan, wire)
    ? undefined
    : 'has a default that its own schema refuses'
}

/** Whether a key holds a schema where no keyword does, as in `query: { page: Type.Integer() }`. */
function holdsSchema([key, value]: [string, unknown]): boolean {
  const isSchema =
    Object(value) === value && (isTypeBox(value as object) || !!standardOf(value as object))
  return isSchema && !INNER_KEYWORDS.includes(key)
}

/** Why a value is not a schema of a supported kind. */
export function kindError(schema: Schema): string | undefined {
  const standard = schema && standardOf(schema)
  const isJsonSchema =
    typeOf(schema) === 'object' && (isTypeBox(schema) || !Object.entries(schema).some(holdsSchema))
  if (!standard && !isJsonSchema) return 'is not a schema; wrap fields in Type.Object({ ... })'
  if (standard && typeof standard.validate !== 'function') {
    return 'is not a Standard Schema, since its "~standard" has no validate function'
  }
  if (standard && !standard.jsonSchema) {
    return `is a ${standard.vendor} schema that gives no JSON Schema; ${libraryOf(standard).advise(schema)}`
  }
}

/** Why a schema cannot be read as a shape. */
function rootError(schema: Schema, position: Position): string | undefined {
  const schemaError = kindError(schema)
  if (schemaError) return schemaError
  try {
    const type = typeKeywordOf(shapeOf(schema)) ?? 'object'
    return position === 'json' || type === 'object' ? undefined : 'must be an object schema'
  } catch (error) {
    return `gives no JSON Schema: ${(error as Error).message}`
  }
}

/** The first part of a schema that has an error. */
export function findInParts(
  parts: Part[],
  errorIn: (part: Part) => string | undefined,
): SchemaIssue | undefined {
  const part = parts.find(errorIn)
  return part && { path: part.path, message: errorIn(part)! }
}

/** As `findInParts`, but it also looks under keywords such as `if` and `not`, which have no path. */
function findAnywhere(
  parts: Part[],
  errorIn: (shape: Shape) => string | undefined,
): SchemaIssue | undefined {
  let message: string | undefined
  someShape([parts[0].shape], (shape) => (message = errorIn(shape)))
  if (!message) return undefined
  return findInParts(parts, ({ shape }) => errorIn(shape)) ?? { path: [], message }
}

/** `$recursiveRef` is resolved statically, which is wrong where an outer anchor would override it. */
function anchorError(root: Shape): SchemaIssue | undefined {
  const anchors = new Set<unknown>()
  someShape([root], (shape) => void (shape.$recursiveAnchor && anchors.add(shape['~source'])))
  const message = 'extends a recursive schema with $recursiveAnchor; use $ref'
  return anchors.size > 1 ? { path: [], message } : undefined
}

function findInSchema(
  schema: Schema,
  position: Position,
  validatorOf: ValidatorOf,
): SchemaIssue | undefined {
  const message = rootError(schema, position)
  if (message) return { path: [], message }
  const standard = standardOf(schema)
  const shape = shapeOf(schema)
  const parts = listParts(shape, position === 'json' ? 0 : 3)
  return (
    findAnywhere(parts, keywordError) ??
    findInParts(parts, (part) => partError(part, position, !!standard)) ??
    findAnywhere(parts, referenceError) ??
    anchorError(shape) ??
    findInParts(parts, (part) =>
      standard || part.shape.default === undefined
        ? undefined
        : defaultError(part, validatorOf(schema, true).planValidator),
    )
  )
}

/** The schemas that have been found valid, by position. */
const valid: Record<string, WeakSet<Schema> | undefined> = {}

/**
 * Finds the first reason why a schema cannot be used in a position. It compiles nothing but a
 * default's test.
 */
export function findSchemaError(
  schema: Schema,
  position: Position,
  validatorOf: ValidatorOf,
): SchemaIssue | undefined {
  const known = (valid[position] ??= new WeakSet())
  if (known.has(schema)) return undefined
  const issue = findInSchema(schema, position, validatorOf)
  if (!issue) known.add(schema)
  return issue
}
