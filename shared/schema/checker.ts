import type { Judge } from './convert.js'
import { shapeOf, standardOf, type Standard } from './libraries/shape-of.js'
import { lower, lowerBody, type JsonSchema, type Lowering } from './lower.js'
import { codecOf, isObject, type Schema, type Scope, type Shape } from './shape.js'
import { follow, outlineOf, type Outline } from './shortcut.js'

/**
 * Makes a check from a JSON Schema. A server compiles it; a browser, where `eval` may be forbidden,
 * interprets it.
 */
export type Compile = (schema: JsonSchema) => (value: unknown) => boolean

/**
 * Checks wire values against one schema and its parts. Each part is lowered and compiled on first
 * use.
 */
export interface Checker extends Judge {
  readonly shape: Shape
  readonly scope: Scope
  readonly standard: Standard | undefined
  readonly receiving: boolean
  /** Whether a wire value passes the whole schema. */
  check(value: unknown): boolean
  jsonSchemaOf(shape: Shape, scope: Scope): JsonSchema
  /** What the full path would make of a plainly valid value; `undefined` for any other. */
  shortcut(value: unknown, text?: boolean): unknown
}

export type CheckerOf = (schema: Schema, receiving: boolean) => Checker

const inert = new WeakMap<Shape, boolean>()

function isInert(union: Shape): boolean {
  let result = inert.get(union)
  if (result === undefined) {
    result = (union.anyOf ?? union.oneOf)!.every(
      (branch) =>
        !codecOf(branch) &&
        (branch.anyOf
          ? isInert(branch)
          : /^(string|number|integer|boolean|null|array|object)$/.test(`${branch.type}`)),
    )
    inert.set(union, result)
  }
  return result
}

class SchemaChecker implements Checker {
  readonly shape: Shape
  readonly scope: Scope
  readonly standard: Standard | undefined
  readonly isInert = isInert
  private outline?: Outline
  private verdicts?: Map<Shape, Map<object, boolean>>
  private whole?: (value: unknown) => boolean
  private parts?: Map<Shape, (value: unknown) => boolean>

  constructor(
    schema: Schema,
    readonly receiving: boolean,
    private readonly compile: Compile,
  ) {
    this.shape = shapeOf(schema)
    this.scope = { '#': this.shape }
    this.standard = standardOf(schema)
  }

  check(value: unknown): boolean {
    return (this.whole ??= this.compile(this.jsonSchemaOf(this.shape, this.scope)))(value)
  }

  shortcut(value: unknown, text = false): unknown {
    // A Standard Schema library has rules that its JSON Schema does not show.
    return this.standard
      ? undefined
      : follow((this.outline ??= outlineOf(this.shape, this.receiving)), value, this, text)
  }

  accepts(shape: Shape, value: unknown, scope: Scope): boolean {
    let check = (this.parts ??= new Map()).get(shape)
    if (!check) this.parts.set(shape, (check = this.compile(this.jsonSchemaOf(shape, scope))))
    return check(value)
  }

  /**
   * Each branch of a recursive union would check the same children again, in time exponential in
   * their depth.
   */
  private acceptsOnce(shape: Shape, value: unknown, scope: Scope): boolean {
    if (!isObject(value)) return this.accepts(shape, value, scope)
    const outermost = !this.verdicts
    const byShape = (this.verdicts ??= new Map())
    const known = byShape.get(shape) ?? byShape.set(shape, new Map()).get(shape)
    try {
      if (!known.has(value)) known.set(value, this.accepts(shape, value, scope))
      return known.get(value)
    } finally {
      if (outermost) this.verdicts = undefined
    }
  }

  jsonSchemaOf(shape: Shape, scope: Scope): JsonSchema {
    const $defs: Record<string, JsonSchema> = {}
    const keys = new Map<Shape, string>()
    const lowering: Lowering = {
      receiving: this.receiving,
      structureOnly: !!this.standard,
      refer: (target, at) => ({
        check: (value) => this.acceptsOnce(target, value, at),
        error: () => 'is not valid',
      }),
      define(target, _name, at) {
        if (!keys.has(target)) {
          const key = `d${keys.size}`
          keys.set(target, key)
          $defs[key] = lowerBody(target, at, lowering)
        }
        return `#/$defs/${keys.get(target)}`
      },
    }
    const json = lower(shape, scope, lowering)
    return keys.size ? { ...json, $defs } : json
  }
}

/** Gives one checker for each schema and direction, however many routes share the schema. */
export function createCheckers(compile: Compile): CheckerOf {
  const caches = [new WeakMap<Schema, Checker>(), new WeakMap<Schema, Checker>()]
  return (schema, receiving) => {
    const cache = caches[+receiving]
    let checker = cache.get(schema)
    if (!checker) cache.set(schema, (checker = new SchemaChecker(schema, receiving, compile)))
    return checker
  }
}
