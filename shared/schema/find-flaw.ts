import { Has as knowsFormat } from 'typebox/format'
import type { Issue } from '../route-error.js'
import type { Problem } from './explain.js'
import { codecOf, enter, isObject, targetOf, toRegExp, type Scope, type Shape } from './shape.js'

/** What carries a value. */
export type Medium = 'params' | 'headers' | 'query' | 'multipart' | 'json'

const TYPES =
  /^(string|number|integer|boolean|null|array|object|Date|bigint|RegExp|undefined|file)$/
// OpenAPI's formats that describe a string and check nothing.
const HINTS = /^(password|binary|byte)$/

/** A shape's parts, each with the key that leads to it, if it is one level down in the value. */
export function partsOf(shape: Shape, scope: Scope): [key: string | undefined, part: Shape][] {
  const same = [shape.$ref && targetOf(shape, scope), shape.anyOf, shape.oneOf, shape.allOf].flat()
  const inner = [
    shape.items,
    shape.prefixItems,
    shape.additionalProperties,
    Object.values(shape.patternProperties ?? {}),
  ].flat()
  return [
    ...same.filter(isObject).map((part): [undefined, Shape] => [undefined, part as Shape]),
    ...inner.filter(isObject).map((part): [string, Shape] => ['*', part as Shape]),
    ...Object.entries(shape.properties ?? {}),
  ]
}

function ownFlaw(
  shape: Shape,
  scope: Scope,
  medium: Medium,
  path: Issue['path'],
  ownFormats: boolean,
): string | undefined {
  if (!isObject(shape)) return typeof shape === 'boolean' ? undefined : 'is not a schema'
  const { type, format } = shape
  const depth = path.length
  const branches = shape.anyOf ?? shape.oneOf
  const odd = [type ?? []].flat().find((name) => !TYPES.test(name))
  if (odd) {
    return `has the type ${odd}, which cannot travel; describe what is sent, and add a transform`
  }
  if (shape['~standard']) {
    return 'is a schema of another library inside a TypeBox schema; use one library for the whole of it'
  }
  if (shape.$ref && !targetOf(shape, scope)) {
    return `refers to "${shape.$ref}", which is not around it; embed that schema, or use a recursive type or a module`
  }
  if (
    (shape.$ref ?? shape.allOf ?? branches) &&
    (shape.properties ??
      shape.patternProperties ??
      (isObject(shape.unevaluatedProperties) || undefined))
  ) {
    return 'has properties beside a union, an intersection or a reference; put them in an intersection'
  }
  if (path.at(-1) === '__proto__') return 'cannot be a key'
  if (type === 'file' && medium !== 'multipart') {
    return 'is a file, which only a multipart() body can carry'
  }
  if (type === 'file' && !(depth === 1 || (depth === 2 && path[1] === '*'))) {
    return 'is a file inside another field; make it a field of its own'
  }
  if (
    type === 'string' &&
    typeof format === 'string' &&
    !ownFormats &&
    !HINTS.test(format) &&
    !knowsFormat(format)
  ) {
    return `has the unknown format "${format}"; use a pattern, or register it with Format.Set from "typebox/format"`
  }
  if (`${codecOf(shape)?.encode}`.includes('Encode not implemented')) {
    return 'can be decoded but not encoded; use Type.Codec with both directions'
  }
  if (typeof shape.pattern === 'string' && !ownFormats) toRegExp(shape.pattern)
  if (medium === 'json') return

  if (/[[\]]|^$/.test(`${path.at(-1)}`)) return 'has a name that is empty or holds a bracket'
  if (depth && medium === 'params' && (type === 'array' || type === 'object')) {
    return `is an ${type}, which a path cannot carry; use a transform from a string`
  }
  if (depth && medium === 'headers' && (type === 'object' || (type === 'array' && depth > 1))) {
    return 'is nested, which a header cannot carry; use a transform from a string'
  }
  if (!branches?.some((branch) => branch.type === 'array')) return
  if (medium === 'headers' && branches.some((branch) => branch.type !== 'array')) {
    return 'is a list or one value, which look the same in a header; use a list'
  }
  if (branches.some((branch) => branch.type === 'object')) {
    return 'is an array or an object, which look the same in a query; use two fields'
  }
}

/**
 * Finds the first part of a shape that cannot travel in a medium.
 *
 * @param ownFormats the schema's own library checks formats and patterns
 * @param more a further check, for each part
 */
export function findFlaw(
  root: Shape,
  medium: Medium,
  ownFormats: boolean,
  more: (shape: Shape, scope: Scope) => string | undefined,
): Problem | undefined {
  const open = new Set<Shape>()
  const visit = (shape: Shape, path: Issue['path'], outer: Scope): Problem | undefined => {
    if (open.has(shape)) return
    let message: string | undefined
    const scope = isObject(shape) ? enter(shape, outer) : outer
    try {
      message = ownFlaw(shape, scope, medium, path, ownFormats) ?? more(shape, outer)
    } catch (error) {
      message = `is not a valid schema: ${(error as Error).message}`
    }
    if (message) return { path, message }
    // Only a shape that can be referred to needs the guard, and then once is enough.
    if (shape === root || shape.$id || Object.values(outer).includes(shape)) open.add(shape)
    for (const [key, part] of partsOf(shape, scope)) {
      const flaw = visit(part, key === undefined ? path : [...path, key], scope)
      if (flaw) return flaw
    }
  }
  return visit(root, [], { '#': root })
}
