import { Errors } from 'typebox/schema'
import type { Issue } from '../route-error.js'
import type { Checker } from './checker.js'
import { isRequired } from './lower.js'
import { BOUNDS, UNSAFE_INTEGER } from './native-rules.js'
import {
  enter,
  isObject,
  itemOf,
  restOf,
  targetOf,
  valuesOf,
  type Scope,
  type Shape,
} from './shape.js'

/** An issue, before it is known which part of a request it is in. */
export type Problem = Omit<Issue, 'in'>

const TYPE_WORDS: Record<string, string> = {
  string: 'a string',
  number: 'a number',
  integer: 'an integer',
  boolean: 'a boolean',
  array: 'an array',
  object: 'an object',
  Date: 'a date',
  bigint: 'decimal digits',
  file: 'a file',
}

const describe = (shape: Shape): string[] =>
  valuesOf(shape)?.map((value) =>
    typeof value === 'bigint' ? `${value}` : JSON.stringify(value),
  ) ??
  (shape.anyOf ?? shape.oneOf)?.flatMap(describe) ??
  [shape.type ?? 'object'].flat().map((type) => TYPE_WORDS[type] ?? type)

function expected(shape: Shape): string {
  const choices = [...new Set(describe(shape))]
  return `must be ${choices.length > 2 ? `one of ${choices.slice(0, 12).join(', ')}${choices.length > 12 ? ', …' : ''}` : choices.join(' or ')}`
}

/**
 * Messages end up beside a form's fields, so the commonest are worded for the person who fills it
 * in.
 */
function inPlainWords(keyword: string, limit: unknown): string | undefined {
  const [, end, unit] = /^(min|max)(Length|Items)$/.exec(keyword) ?? []
  if (end === 'min' && limit === 1) return 'must not be empty'
  if (end) {
    return `must have at ${end === 'min' ? 'least' : 'most'} ${limit} ${unit === 'Items' ? 'item' : 'character'}${limit === 1 ? '' : 's'}`
  }
  if (keyword === 'format') return `must be a valid ${limit}`
  if (keyword === 'boolean') return 'has more than is allowed'
  const bound = BOUNDS.find(([name]) => name === keyword)
  return bound && `must be ${bound[1]} ${limit}`
}

/**
 * Whether a value is of the kind that a branch describes, so that the branch's own complaint is the
 * useful one.
 */
function resembles(shape: Shape, value: unknown): boolean {
  if (valuesOf(shape)) return false
  if (Array.isArray(value)) return shape.type === 'array' || !!shape.$ref
  if (isObject(value)) return shape.type === 'object' || !!(shape.$ref ?? shape.allOf)
  return typeof value === 'string'
    ? /string|Date|bigint/.test(`${shape.type}`)
    : typeof value === 'number' && /number|integer/.test(`${shape.type}`)
}

/**
 * The property that tells a union of objects apart, if each has one constant under the same key.
 */
const discriminatorOf = (branches: Shape[]): string | undefined =>
  Object.keys(branches[0]?.properties ?? {}).find((key) =>
    branches.every((branch) => valuesOf(branch.properties?.[key] ?? {})),
  )

/**
 * Says why a value failed its check, with one problem for each wrong value. The validator's own
 * list stops at a global limit, and fills it with each union's every branch.
 */
export function explain(checker: Checker, input: unknown, most: number): Problem[] {
  // Trying several branches at each level of a recursive union must not take exponential time.
  let steps = 10_000

  function visit(shape: Shape, value: unknown, path: Issue['path'], outer: Scope): Problem[] {
    const here = (message: string): Problem[] => [{ path, message }]
    if (--steps < 0) return here('is not valid')
    const scope = enter(shape, outer)
    const problems: Problem[] = []
    const descend = (inner: Shape | undefined, item: unknown, key?: string | number): void => {
      if (inner && problems.length < most && !checker.accepts(inner, item, scope)) {
        problems.push(...visit(inner, item, key === undefined ? path : [...path, key], scope))
      }
    }
    const branches = shape.anyOf ?? shape.oneOf

    if (shape.$ref) descend(targetOf(shape, scope), value)
    else if (shape.allOf) shape.allOf.forEach((member) => descend(member, value))
    else if (branches) {
      if (!branches.some((branch) => checker.accepts(branch, value, scope))) {
        return visitUnion(shape, branches, value, path, scope)
      }
    } else if (Array.isArray(value) && shape.type?.includes('array')) {
      value.forEach((item, index) => descend(itemOf(shape, index), item, index))
    } else if (
      isObject(value) &&
      !Array.isArray(value) &&
      (shape.type?.includes('object') ?? shape.properties)
    ) {
      const { properties = {} } = shape
      for (const key of new Set([
        ...Object.keys(properties),
        ...(shape.required ?? []),
        ...Object.keys(value),
      ])) {
        if (problems.length >= most) break
        const inner = Object.hasOwn(properties, key) ? properties[key] : restOf(shape, key)
        if (!Object.hasOwn(value, key)) {
          if (isRequired(shape, key, checker.receiving)) {
            problems.push({ path: [...path, key], message: 'is required' })
          }
        } else if (!inner && shape.additionalProperties === false) {
          problems.push({ path: [...path, key], message: 'is not allowed' })
        } else descend(inner, value[key], key)
      }
    }
    if (problems.length) return problems

    if (typeof value === 'number' && !isFinite(value)) return here(UNSAFE_INTEGER)
    // The validator takes quadratic time to list duplicates.
    const [first] = Errors(
      checker.jsonSchemaOf(
        { ...shape, '~refine': shape['~refine'], uniqueItems: undefined },
        outer,
      ),
      value,
    )[1]
    if (!first && shape.uniqueItems) return here('must not have the same item twice')
    if (!first || /^(type|const|enum)$/.test(first.keyword)) return here(expected(shape))
    return here(inPlainWords(first.keyword, shape[first.keyword]) ?? first.message)
  }

  function visitUnion(
    shape: Shape,
    branches: Shape[],
    value: unknown,
    path: Issue['path'],
    scope: Scope,
  ): Problem[] {
    let likely = branches.filter((branch) => resembles(branch, value))
    const key = likely.length > 1 ? discriminatorOf(likely) : undefined
    if (key !== undefined) {
      const tags = likely.map((branch) => branch.properties![key])
      likely = likely.filter((_branch, index) =>
        valuesOf(tags[index])!.includes((value as Record<string, unknown>)[key]),
      )
      if (!likely.length) return [{ path: [...path, key], message: expected({ anyOf: tags }) }]
    }
    const fewest = likely
      .map((branch) => visit(branch, value, path, scope))
      .sort((a, b) => a.length - b.length)
    return fewest[0] ?? [{ path, message: expected(shape) }]
  }

  return visit(checker.shape, input, [], checker.scope).slice(0, most)
}
