import { Has as knowsFormat } from 'typebox/format'
import { traitsOf, libraryOf } from '../libraries/library-of.js'
import { shapeOf } from '../libraries/shape-of.js'
import { standardOf } from '../libraries/standard.js'
import { isTypeBox, lacksEncoder } from '../libraries/typebox.js'
import { listParts, type Part } from '../list-parts.js'
import { planFor } from '../plan/plan-for.js'
import { send } from '../convert/send.js'
import {
  INNER_KEYWORDS,
  isObject,
  someShape,
  toRegExp,
  typeOf,
  type Schema,
  type Shape,
} from '../shape.js'
import type { ValidatorOf } from './schema-validator.js'
import type { SchemaIssue } from './explain.js'
import { PlanValidator } from './plan-validator.js'

/** What carries a value. */
export type Medium = 'params' | 'headers' | 'query' | 'multipart' | 'json'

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

const ONE_WAY =
  "has a one-way transform, so a handler's value cannot be encoded; use a codec (z.codec), or a schema of what is sent"

/** OpenAPI's formats that describe a string and check nothing. */
const HINTS = ['password', 'binary', 'byte']

/** What is wrong with a shape, whatever carries it. */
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

function fileError({ path }: Part, medium: Medium): string | undefined {
  if (medium !== 'multipart') return 'is a file, which only a multipart() body can carry'
  const isField = path.length === 1 || (path.length === 2 && path[1] === '*')
  return isField ? undefined : 'is a file inside another field; make it a field of its own'
}

/** What text cannot carry. */
function textError({ shape, path }: Part, medium: Medium): string | undefined {
  const { type } = shape
  const depth = path.length
  if (/[[\]]|^$/.test(`${path.at(-1)}`)) return 'has a name that is empty or holds a bracket'
  if (medium === 'params' && depth && (type === 'array' || type === 'object')) {
    return `is an ${type}, which a path cannot carry; use a transform from a string`
  }
  if (medium === 'headers' && ((type === 'object' && depth) || (type === 'array' && depth > 1))) {
    return 'is nested, which a header cannot carry; use a transform from a string'
  }
  const types = (shape.anyOf ?? shape.oneOf)?.map((member) => member.type)
  if (!types?.includes('array')) return undefined
  if (medium === 'headers' && types.some((other) => other !== 'array')) {
    return 'is a list or one value, which look the same in a header; use a list'
  }
  if (types.includes('object')) {
    return 'is an array or an object, which look the same in a query; use two fields'
  }
}

/**
 * What keeps one part of a schema from travelling in a medium.
 *
 * @param ownFormats the schema's own library checks formats and patterns
 */
function partError(part: Part, medium: Medium, ownFormats: boolean): string | undefined {
  const { shape, path } = part
  if (path.at(-1) === '__proto__') return 'cannot be a key'
  if (!isObject(shape)) return typeof shape === 'boolean' ? undefined : 'is not a schema'
  if (shape.type === 'file') return fileError(part, medium)
  return shapeError(shape, ownFormats) ?? (medium === 'json' ? undefined : textError(part, medium))
}

/** What is wrong with a reference that leads nowhere. */
export function referenceError(shape: Shape): string | undefined {
  const ref = shape.$ref ?? shape.$dynamicRef
  if (ref === undefined || shape['~target'] !== undefined) return undefined
  if (/#[^/]/.test(ref)) return `refers to the anchor "${ref}"; use a JSON pointer or an $id`
  return `refers to "${ref}", which is not in this schema; embed that schema, or use a recursive type or a module`
}

/** An instance of a class cannot arrive, so a response that must be one can never be read. */
function instanceError({ shape, outer, path }: Part): string | undefined {
  const name = shape['~class']
  const isOptional = outer?.properties && !outer.required?.includes(`${path.at(-1)}`)
  if (!name || name === 'Object' || name === 'Array' || outer?.anyOf || isOptional) return undefined
  return `must be an instance of ${name}, which JSON cannot hold; use a codec (z.codec) from a string`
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

/** What keeps a value from being a schema of a kind that can be read. */
export function kindError(schema: Schema): string | undefined {
  const standard = schema && standardOf(schema)
  const isJsonSchema =
    typeOf(schema) === 'object' && (isTypeBox(schema) || !Object.entries(schema).some(holdsSchema))
  if (!standard && !isJsonSchema) return 'is not a schema; wrap fields in Type.Object({ ... })'
  if (standard && !standard.jsonSchema) {
    return `is a ${standard.vendor} schema that gives no JSON Schema; ${libraryOf(standard).advise(schema)}`
  }
}

/** What keeps a schema from being read as a shape. */
function rootError(schema: Schema, medium: Medium): string | undefined {
  const schemaError = kindError(schema)
  if (schemaError) return schemaError
  try {
    const { type = 'object' } = shapeOf(schema)
    return medium === 'json' || type === 'object' ? undefined : 'must be an object schema'
  } catch (error) {
    return `gives no JSON Schema: ${(error as Error).message}`
  }
}

function findInParts(
  schema: Schema,
  medium: Medium,
  response: boolean,
  validatorOf: ValidatorOf,
): SchemaIssue | undefined {
  const standard = standardOf(schema)
  const shape = shapeOf(schema)
  const parts = listParts(shape, medium === 'json' ? 0 : 3)
  const find = (errorIn: (part: Part) => string | undefined): SchemaIssue | undefined => {
    const part = parts.find(errorIn)
    return part && { path: part.path, message: errorIn(part)! }
  }
  // A reference under `if` or `not` is in no part.
  let lost: string | undefined
  someShape([shape], (inner) => (lost = referenceError(inner)))
  const issue =
    find((part) => partError(part, medium, !!standard)) ??
    (lost ? (find((part) => referenceError(part.shape)) ?? { path: [], message: lost }) : undefined)
  if (issue) return issue
  if (!standard) {
    return find((part) =>
      part.shape.default === undefined
        ? undefined
        : defaultError(part, validatorOf(schema, true).planValidator!),
    )
  }
  if (!response) return undefined
  return traitsOf(schema).oneWay ? { path: [], message: ONE_WAY } : find(instanceError)
}

/** The schemas that have been found sound, by use. */
const sound: Record<string, WeakSet<Schema> | undefined> = {}

/**
 * Finds the first thing that keeps a schema from travelling in a medium. It compiles nothing but a
 * default's check.
 */
export function findSchemaError(
  schema: Schema,
  medium: Medium,
  response: boolean,
  validatorOf: ValidatorOf,
): SchemaIssue | undefined {
  const known = (sound[`${medium} ${response}`] ??= new WeakSet())
  if (known.has(schema)) return undefined
  const message = rootError(schema, medium)
  const issue = message ? { path: [], message } : findInParts(schema, medium, response, validatorOf)
  if (!issue) known.add(schema)
  return issue
}
