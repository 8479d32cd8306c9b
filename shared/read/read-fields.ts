import type { Issue } from '../route-error.js'
import type { Checker } from '../schema/checker.js'
import type { Problem } from '../schema/explain.js'
import {
  enter,
  isObject,
  itemOf,
  mayBeAbsent,
  membersOf,
  restOf,
  targetOf,
  valuesOf,
  type Scope,
  type Shape,
} from '../schema/shape.js'
import { isFile, isNested, type Field, type Fields, type Leaf } from './fields.js'
import { pastLimit, type Limits } from './limits.js'
import { readScalar, typesOf } from './read-scalar.js'

const INDEX = /^(0|[1-9]\d*)$/

/** Whether some leaf of a shape, through its unions and references, passes a test. */
function someLeaf(shape: Shape, outer: Scope, test: (leaf: Shape) => boolean): boolean {
  const scope = enter(shape, outer)
  const members = membersOf(shape, scope)
  return members ? members.some((member) => someLeaf(member, scope, test)) : test(shape)
}

/** Whether a shape takes some text that passes a test. One with no constants takes any text. */
const takesText = (shape: Shape, scope: Scope, test: (text: string) => boolean): boolean =>
  someLeaf(
    shape,
    scope,
    (leaf) =>
      valuesOf(leaf)?.some((value) => typeof value === 'string' && test(value)) ??
      (!leaf.type || leaf.type.includes('string') || leaf.type === 'RegExp'),
  )

const takes = (shape: Shape, scope: Scope, type: string): boolean =>
  (type === 'null' && !!shape.nullable) ||
  someLeaf(shape, scope, (leaf) => typesOf(leaf).includes(type))

/**
 * Gives the text of a query, a form, params or headers the types that a schema asks for. The result
 * is what JSON would have carried, ready for the validator.
 */
export class FieldReader {
  /** What is wrong that the validator could not tell from the result. */
  problems?: Problem[]
  private readonly path: Issue['path'] = []
  /**
   * How well the text fits: a writer's own spelling counts most, then plain text, then people's
   * spellings.
   */
  private score = 0

  /**
   * @param form an unticked checkbox sends nothing, so a required boolean that is absent is false
   */
  constructor(
    private readonly limits: Limits,
    private readonly checker?: Checker,
    private readonly form = false,
  ) {}

  read(fields: Fields): unknown {
    const { shape = {}, scope = {} } = this.checker ?? {}
    return this.visit(shape, fields, scope)
  }

  private refuse(message: string): null {
    ;(this.problems ??= []).push({ path: [...this.path], message })
    return null
  }

  private child(
    key: string | number,
    shape: Shape | undefined,
    field: Field,
    scope: Scope,
  ): unknown {
    this.path.push(key)
    const value =
      key === '__proto__'
        ? this.refuse('cannot be a key')
        : this.visit(isObject(shape) ? shape : {}, field, scope)
    this.path.pop()
    return value
  }

  private visit(shape: Shape, field: Field, outer: Scope): unknown {
    if (field === null && shape.nullable) return null
    const scope = enter(shape, outer)
    const { type } = shape
    const branches = shape.anyOf ?? shape.oneOf
    if (shape.$ref) return this.visit(targetOf(shape, scope)!, field, scope)
    if (branches) return this.union(branches, field, scope)
    if (shape.allOf) return this.intersection(shape.allOf, field, scope)
    if (type?.includes('array') && !(field === null && type.includes('null'))) {
      return this.array(shape, field, scope)
    }
    const open = !type && !valuesOf(shape)

    if (isNested(field)) {
      const keys = this.path.length && open ? Object.keys(field) : undefined
      if (keys?.every((key, index) => key === `${index}`)) return this.array(shape, field, scope)
      return open || type?.includes('object') ? this.object(shape, field, scope) : {}
    }
    if (Array.isArray(field)) {
      if (open) return this.array(shape, field, scope)
      if (!field.length) return type?.includes('object') ? this.object(shape, {}, scope) : []
      const values = field.map((leaf) => this.scalar(shape, leaf))
      this.score -= 2 * field.length
      return values.every((value) => value === values[0])
        ? values[0]
        : this.refuse('has two different values, but takes one')
    }
    return this.scalar(shape, field)
  }

  private scalar(shape: Shape, leaf: Leaf): unknown {
    if (leaf === null) {
      const types = typesOf(shape)
      if (types.length && !types.includes('null')) return types.includes('boolean') ? true : ''
      this.score += 2
    }
    if (typeof leaf !== 'string') return leaf
    const { value, exact, fault } = readScalar(shape, leaf)
    this.score += exact ? 2 : value === leaf ? 1 : 0.5
    return fault ? this.refuse(fault) : value
  }

  private array(shape: Shape, field: Field, scope: Scope): unknown {
    const { arrayItems } = this.limits
    let items: Field[]
    if (isNested(field)) {
      const keys = Object.keys(field)
      if (!keys.every((key) => INDEX.test(key))) {
        return this.refuse('must be an array; give each item an index, as in [0]')
      }
      if (keys.some((key) => +key >= arrayItems)) {
        return this.refuse(`has an index past the limit of ${arrayItems} items (limits.arrayItems)`)
      }
      // Gaps, as a form with a removed row leaves, close up. In a tuple that would move a value.
      if (
        (shape.prefixItems ?? Array.isArray(shape.items)) &&
        keys.some((key, index) => +key !== index)
      ) {
        return this.refuse('has a gap in its indexes')
      }
      items = keys.map((key) => field[key])
    } else {
      items = Array.isArray(field) ? field : [field]
      const all = [shape.items, shape.prefixItems].flat().filter(isObject) as Shape[]
      if (
        items.some((leaf) => typeof leaf === 'string' && leaf.includes(',')) &&
        all.length &&
        !all.some((item) => takesText(item, scope, (text) => text.includes(',')))
      ) {
        items = items.flatMap((leaf): Field[] =>
          typeof leaf === 'string' ? leaf.split(',', arrayItems + 1) : [leaf],
        )
        this.score -= 2 * items.length
      } else if (!Array.isArray(field)) {
        // A recursive list would wrap one value for ever.
        if (typeof this.path.at(-1) === 'number' && this.path.length > this.limits.queryDepth) {
          return this.refuse('must be an array')
        }
        // A writer gives one item its index wherever a bare value is allowed too.
        this.score -= 5
      }
    }
    if (items.length > arrayItems) return this.refuse(pastLimit(this.limits, 'arrayItems', 'items'))
    return items.map((item, index) => this.child(index, itemOf(shape, index), item, scope))
  }

  private object(shape: Shape, fields: Fields, scope: Scope): unknown {
    const { properties = {}, required } = shape
    const result: Record<string, unknown> = {}
    for (const key of Object.keys(fields)) {
      const field = fields[key]
      const declared = Object.hasOwn(properties, key)
      const inner = declared ? properties[key] : restOf(shape, key)
      // The validator must see an undeclared key, in case the schema is closed.
      if (!inner) {
        Object.defineProperty(result, key, {
          value: null,
          enumerable: true,
          writable: true,
          configurable: true,
        })
      } else if (!(
        declared &&
        (inner.default !== undefined || !required?.includes(key)) &&
        isBlank(inner, field, scope)
      )) {
        result[key] = this.child(key, inner, field, scope)
      }
    }
    for (const key of (this.form && required) || []) {
      const inner = properties[key] ?? {}
      if (
        !Object.hasOwn(fields, key) &&
        inner.default === undefined &&
        !mayBeAbsent(inner) &&
        takes(inner, scope, 'boolean')
      ) {
        result[key] = false
      }
    }
    return result
  }

  private intersection(members: Shape[], field: Field, scope: Scope): unknown {
    const readings = members.map((member) => this.visit(member, field, scope))
    // A member leaves `null` under each key that it does not declare, and nothing under one that it
    // found blank.
    const join = (a: unknown, b: unknown): unknown => {
      if (!isObject(a) || !isObject(b) || isFile(a)) {
        return a === null || (typeof a === 'string' && b !== null) ? b : a
      }
      for (const key of new Set([...Object.keys(a), ...Object.keys(b)])) {
        const both = Object.hasOwn(a, key) && Object.hasOwn(b, key)
        const value = both
          ? join(a[key], b[key])
          : ((Object.hasOwn(a, key) ? a : b)[key] ?? undefined)
        if (value === undefined) delete a[key]
        else a[key] = value
      }
      return a
    }
    return readings.reduce(join)
  }

  private union(branches: Shape[], field: Field, scope: Scope): unknown {
    const { problems, score } = this
    const readings = branches.map((branch) => {
      this.problems = undefined
      this.score = 0
      const value = this.visit(branch, field, scope)
      const valid = !this.problems && this.checker!.accepts(branch, value, scope)
      return { value, valid, score: this.score, problems: this.problems as Problem[] | undefined }
    })
    const best = readings.reduce((a, b) =>
      b.valid !== a.valid ? (b.valid ? b : a) : b.score > a.score ? b : a,
    )
    this.problems = best.problems ? [...(problems ?? []), ...best.problems] : problems
    this.score = score + best.score
    return best.value
  }
}

/**
 * Whether a field is one that a form sends when it is left empty, and the shape has no value spelt
 * that way.
 */
function isBlank(shape: Shape, field: Field, scope: Scope): boolean {
  const single =
    Array.isArray(field) && field.length === 1 && !takes(shape, scope, 'array') ? field[0] : field
  if (
    single === null ? takes(shape, scope, 'null') || takes(shape, scope, 'boolean') : single !== ''
  ) {
    return false
  }
  return !takesText(shape, scope, (text) => text === '')
}
