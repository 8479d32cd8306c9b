import type { SchemaIssue } from '../schema/validation/explain.js'
import { hasFallback } from '../schema/validation/receive-strictly.js'
import { PlanValidator } from '../schema/validation/plan-validator.js'
import { planFor } from '../schema/plan/plan-for.js'
import type { ConditionalPlan, Path, Plan, UnionPlan, ValuePlan } from '../schema/plan/plan.js'
import { fitsAsJson } from '../schema/convert/receive.js'
import { allowsType } from '../schema/plan/value-plan.js'
import { isFile, isObject, propertyOf } from '../schema/shape.js'
import { isNested, Parsed, type Field, type Fields, type Leaf } from './fields.js'
import { pastLimit, type Limits } from './limits.js'
import { readScalar } from '../schema/scalars/read-scalar.js'
import { asksFor, hasComma, isBlank, mayBeBlank, splitsAtCommas } from './text-rules.js'

const INDEX = /^(0|[1-9]\d*)$/

/**
 * Stands for the value of an undeclared key. The check must see the key, in case the schema is
 * closed.
 */
const UNREAD = Symbol('unread')

/** One reading, with what another has made of the keys that it left unread. */
function fillIn(own: unknown, other: unknown): unknown {
  if (own === UNREAD) return other
  if (!isObject(own) || !isObject(other) || isFile(own)) return own
  if (Array.isArray(own)) return own.map((item, index) => fillIn(item, other[index]))
  const entries = Object.entries({ ...other, ...own }).map(([key, item]) => [
    key,
    fillIn(item, other[key]),
  ])
  // A reading has nothing under a key that it found blank.
  return Object.fromEntries(
    entries.filter(
      ([key, item]) => item !== undefined && (item !== UNREAD || Object.hasOwn(own, key as string)),
    ),
  )
}

/** One way to read a field. */
interface Attempt {
  readonly value: unknown
  readonly score: number
  readonly issues: SchemaIssue[]
  readonly valid: boolean
}

/**
 * Gives the text of a query, a form, params or headers the types that a plan asks for. The result
 * is what JSON would have carried, ready to be checked.
 */
export class FieldReader {
  /** What is wrong that a check could not tell from the result. */
  issues: SchemaIssue[] = []
  /** Whether the result may hold what a handler must not see. */
  needsFilter = false
  private readonly path: Path = []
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
    private readonly planValidator?: PlanValidator,
    private readonly form = false,
  ) {}

  read(plan: Plan, field: Field): unknown {
    switch (plan.kind) {
      case 'value':
        return this.planValidator || !hasFallback(plan)
          ? this.value(plan, field)
          : this.orAsItCame(plan, field)
      case 'codec':
        return this.read(plan.inner, field)
      case 'union':
        return this.union(plan, field)
      case 'intersection':
        return plan.members.map((member) => this.read(member, field)).reduce(fillIn)
      case 'conditional':
        return this.conditional(plan, field)
    }
  }

  private reject(message: string): null {
    this.issues.push({ path: [...this.path], message })
    return null
  }

  private child(key: string | number, plan: Plan, field: Field): unknown {
    this.path.push(key)
    const value = key === '__proto__' ? this.reject('cannot be a key') : this.read(plan, field)
    this.path.pop()
    return value
  }

  /** Reads a field by one plan, and leaves no trace. */
  private attempt(plan: Plan, field: Field): Attempt {
    this.needsFilter = true
    const reader = new FieldReader(this.limits, this.planValidator, this.form)
    reader.path.push(...this.path)
    const value = reader.read(plan, field)
    const { score, issues } = reader
    return { value, score, issues, valid: !issues.length && this.passes(plan, value) }
  }

  private passes(plan: Plan, wire: unknown): boolean {
    return this.planValidator?.accepts(plan, wire) ?? fitsAsJson(plan, wire)
  }

  /**
   * A library with a fallback has an answer of its own for what cannot be read, within the limits.
   */
  private orAsItCame(plan: ValuePlan, field: Field): unknown {
    const count = this.issues.length
    const value = this.value(plan, field)
    const found = this.issues.splice(count)
    this.issues.push(...found.filter(({ message }) => message.includes('(limits.')))
    return found.length ? this.value(planFor([]) as ValuePlan, field) : value
  }

  private value(plan: ValuePlan, field: Field): unknown {
    const { types } = plan
    if (typeof field === 'string' && !types?.includes('array')) return this.scalar(plan, field)
    if (field instanceof Parsed && (Array.isArray(field.json) || !types?.includes('array'))) {
      this.needsFilter = true
      return field.json
    }
    if (types?.includes('array') && !(field === null && types.includes('null'))) {
      return this.array(plan, field)
    }
    if (Array.isArray(field)) return types ? this.repeated(plan, field) : this.array(plan, field)
    if (!isNested(field)) return this.scalar(plan, field)
    if (types) return types.includes('object') ? this.object(plan, field) : {}
    const isList =
      this.path.length > 0 && Object.keys(field).every((key, index) => key === `${index}`)
    return isList ? this.array(plan, field) : this.object(plan, field)
  }

  private scalar(plan: ValuePlan, leaf: Leaf): unknown {
    if (leaf === null) {
      if (!allowsType(plan, 'null')) return allowsType(plan, 'boolean') ? true : ''
      this.score += 2
    }
    if (typeof leaf !== 'string') return leaf
    const { value, exact, error } = readScalar(plan, leaf)
    if (exact) this.score += 2
    else this.score += value === leaf ? 1 : 0.5
    return error ? this.reject(error) : value
  }

  /** A key that is given several times, or as `key[]`, where no list is wanted. */
  private repeated(plan: ValuePlan, leaves: Leaf[]): unknown {
    if (!leaves.length) return allowsType(plan, 'object') ? this.object(plan, {}) : []
    const values = leaves.map((leaf) => this.scalar(plan, leaf))
    this.score -= 2 * leaves.length
    return values.every((value) => value === values[0])
      ? values[0]
      : this.reject('has two different values, but takes one')
  }

  private array(plan: ValuePlan, field: Field): unknown {
    const items = isNested(field) ? this.itemsByIndex(plan, field) : this.itemsInTurn(plan, field)
    if (!items) return null
    if (items.length > this.limits.arrayItems) {
      return this.reject(pastLimit(this.limits, 'arrayItems', 'items'))
    }
    return items.map((item, index) => this.child(index, plan.itemAt(index), item))
  }

  private itemsByIndex({ tupleLength }: ValuePlan, fields: Fields): Field[] | null {
    const { arrayItems } = this.limits
    const keys = Object.keys(fields)
    if (!keys.every((key) => INDEX.test(key))) {
      return this.reject('must be an array; give each item an index, as in [0]')
    }
    if (keys.some((key) => +key >= arrayItems)) {
      return this.reject(`has an index past the limit of ${arrayItems} items (limits.arrayItems)`)
    }
    // Gaps, as a form with a removed row leaves, close up. In a tuple that would move a value.
    if (tupleLength && keys.some((key, index) => +key !== index)) {
      return this.reject('has a gap in its indexes')
    }
    return keys.map((key) => fields[key])
  }

  private itemsInTurn(plan: ValuePlan, field: Leaf | Leaf[]): Field[] | null {
    const leaves = Array.isArray(field) ? field : [field]
    if (leaves.some(hasComma) && splitsAtCommas(plan)) {
      const items = leaves.flatMap((leaf): Leaf[] =>
        typeof leaf === 'string' ? leaf.split(',', this.limits.arrayItems + 1) : [leaf],
      )
      this.score -= 2 * items.length
      return items
    }
    if (Array.isArray(field)) return leaves
    // A recursive list would wrap one value for ever.
    if (typeof this.path.at(-1) === 'number' && this.path.length > this.limits.queryDepth) {
      return this.reject('must be an array')
    }
    // A writer gives one item its index wherever a bare value is allowed too.
    this.score -= 5
    return leaves
  }

  private object(plan: ValuePlan, fields: Fields): unknown {
    const result: Record<string, unknown> = {}
    let unread = Object.keys(fields).length
    for (const declared of plan.fields) {
      const { key, plan: inner } = declared
      const field = propertyOf(fields, key) as Field | undefined
      if (field === undefined) {
        if (this.form && plan.required.includes(key) && asksFor(inner, 'boolean')) {
          result[key] = false
        }
        continue
      }
      unread--
      if (!isBlank(inner, field) || !mayBeBlank(plan, declared)) {
        result[key] = this.child(key, inner, field)
      }
    }
    if (unread) {
      for (const key in fields) if (!plan.fieldAt(key)) this.rest(plan, key, fields[key], result)
    }
    return result
  }

  private rest(plan: ValuePlan, key: string, field: Field, into: Record<string, unknown>): void {
    const inner = plan.restFor(key)
    this.needsFilter ||= !inner
    const value = inner ? this.child(key, inner, field) : UNREAD
    // An inherited key, such as `__proto__`, cannot be assigned. Defining is slow for many keys.
    if (key in into) {
      Object.defineProperty(into, key, {
        value,
        enumerable: true,
        writable: true,
        configurable: true,
      })
    } else into[key] = value
  }

  private union(union: UnionPlan, field: Field): unknown {
    const attempts = union.members.map((member) => this.attempt(member, field))
    const [best, ...others] = attempts.sort((a, b) => +b.valid - +a.valid || b.score - a.score)
    this.issues.push(...best.issues)
    this.score += best.score
    // A request keeps what each fitting member declares, so each has to read its own fields.
    const fitting = isNested(field) ? others.filter(({ valid }) => valid) : []
    if (!fitting.length) return best.value
    const joined = fitting.reduce((value, other) => fillIn(value, other.value), best.value)
    return this.passes(union, joined) ? joined : best.value
  }

  private conditional(plan: ConditionalPlan, field: Field): unknown {
    // Each condition gives its own types to the text that it tests.
    const read = this.attempt(plan.planWhen([]), field).value
    const met = plan.conditions.map((condition) => {
      const value = fillIn(read, this.attempt(condition, field).value)
      return this.planValidator?.strict.accepts(condition, value) ?? fitsAsJson(condition, value)
    })
    return this.read(plan.planWhen(met), field)
  }
}
