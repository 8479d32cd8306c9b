// Unrolls a recursive JSON Schema to a few levels, so that any value of it is small.
import type { JsonSchema } from '../../shared/schema/index.js'
import { isObject, objectsIn } from '../../shared/values.js'

/** The levels of recursion to try, the fewest first. A schema may require several. */
const LEVELS = [2, 3, 4, 5, 6]

const refsIn = (json: unknown): string[] =>
  objectsIn(json).flatMap((node) =>
    isObject(node) && typeof node.$ref === 'string' ? node.$ref : [],
  )

const targetOf = (root: JsonSchema, ref: string): JsonSchema =>
  (root.$defs as Record<string, JsonSchema>)[ref.split('/').pop()!]

/** The references whose targets lead back to themselves. */
export function recursiveRefsIn(root: JsonSchema): Set<string> {
  const isRecursive = (ref: string): boolean => {
    const reached = new Set(refsIn(targetOf(root, ref)))
    for (const next of reached) for (const more of refsIn(targetOf(root, next))) reached.add(more)
    return reached.has(ref)
  }
  return new Set([...new Set(refsIn(root))].filter(isRecursive))
}

class Unroller {
  private readonly recursive: Set<string>

  constructor(private readonly root: JsonSchema) {
    this.recursive = recursiveRefsIn(root)
  }

  /** Returns `undefined` for a schema that has no value within the levels that are left. */
  unroll(given: unknown, levels: number): unknown {
    if (!isObject(given)) return given
    const { $ref, $defs: _defs, ...json } = given
    if (typeof $ref === 'string') {
      const left = levels - +this.recursive.has($ref)
      return left < 0 ? undefined : this.unroll({ ...targetOf(this.root, $ref), ...json }, left)
    }
    const unroll = (inner: unknown): unknown => this.unroll(inner, levels)
    const isPossible =
      limitMembers(json, unroll) && limitItems(json, unroll) && limitProperties(json, unroll)
    return isPossible ? json : undefined
  }
}

type Unroll = (inner: unknown) => unknown

// Each of these rewrites some keywords of a schema, and returns whether it still has a value.

function limitMembers(json: JsonSchema, unroll: Unroll): boolean {
  return ['allOf', 'prefixItems', 'anyOf', 'oneOf'].every((keyword) => {
    const members = json[keyword]
    if (!Array.isArray(members)) return true
    const possible = members.map(unroll).filter((member) => member !== undefined)
    const isUnion = keyword === 'anyOf' || keyword === 'oneOf'
    // The generator cannot tell that members exclude each other, and the result is validated anyway.
    delete json[keyword]
    json[isUnion ? 'anyOf' : keyword] = possible
    return possible.length >= (isUnion ? 1 : members.length)
  })
}

function limitItems(json: JsonSchema, unroll: Unroll): boolean {
  if (!isObject(json.items)) return true
  json.items = unroll(json.items)
  if (json.items) return true
  json.maxItems = (json.prefixItems as unknown[] | undefined)?.length ?? 0
  return Number(json.minItems ?? 0) <= Number(json.maxItems)
}

function limitProperties(json: JsonSchema, unroll: Unroll): boolean {
  if (isObject(json.additionalProperties)) {
    json.additionalProperties = unroll(json.additionalProperties) ?? false
  }
  for (const keyword of ['properties', 'patternProperties']) {
    if (!isObject(json[keyword])) continue
    const entries = Object.entries(json[keyword]).map(([key, inner]) => [key, unroll(inner)])
    const required = (json.required ?? []) as unknown[]
    if (entries.some(([key, inner]) => inner === undefined && required.includes(key))) return false
    json[keyword] = Object.fromEntries(entries.filter(([, inner]) => inner !== undefined))
  }
  return true
}

/** A schema whose values recurse as little as they can, but at least once if they may. */
export function limitRecursion(root: JsonSchema): JsonSchema {
  const unroller = new Unroller(root)
  for (const levels of LEVELS) {
    const json = unroller.unroll(root, levels)
    if (json) return { ...json, $defs: root.$defs }
  }
  throw Error('every value of it would be endless')
}

/** Changes each of a schema's definitions, in place, into one that holds nothing. */
export function emptyDefinitions(root: JsonSchema): void {
  for (const definition of Object.values(root.$defs as Record<string, JsonSchema>)) {
    for (const keyword in definition) delete definition[keyword]
    definition.type = 'null'
  }
}
