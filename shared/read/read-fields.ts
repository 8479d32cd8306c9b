import {
  allowsType,
  expectsType,
  hasFallback,
  planFor,
  readScalar,
  type ConditionalPlan,
  type Path,
  type Plan,
  type UnionPlan,
  type ValuePlan,
} from '../schema/index.js'
import {
  isMemoizing,
  matchesAsJson,
  memoize,
  withMemo,
  type SchemaIssue,
  type SchemaValidator,
} from '../schema/validation.js'
import { propertyOf } from '../values.js'
import { isNested, Parsed, type Field, type Fields, type Leaf } from './fields.js'
import { fillIn, UNREAD } from './fill-in.js'
import { pastLimit, type Limits } from './limits.js'
import { bareFormOf, hasComma, isBlank, membersForField, splitsAtCommas } from './text-rules.js'

const INDEX = /^(0|[1-9]\d*)$/

export interface ReadOptions {
  readonly limits: Limits
  /** Absent where the route has no schema. */
  readonly validator?: Pick<SchemaValidator, 'planValidator' | 'parse'> | undefined
  /** An unticked checkbox sends nothing, so in a form a required boolean that is absent is false. */
  readonly isForm?: boolean
  /** Whether to read `n=` as `n`, and `ids[]=` as `ids[]`, where an empty string is not valid. */
  readonly emptyIsBare?: boolean
}

/** One way to read a field, with the reader that has done so. */
interface Attempt {
  readonly reader: FieldReader
  readonly value: unknown
}

/**
 * Gives the text of a query, a form, params or headers the types that a plan expects. The result is
 * what JSON would have held, ready to be validated.
 */
export class FieldReader {
  /** What is wrong that validation could not tell from the result. */
  readonly issues: SchemaIssue[] = []
  /** Whether the result may hold what a handler must not see. */
  needsFilter = false
  /** Whether `emptyIsBare` makes a difference to the result. */
  hasBareForm = false
  /** How well the text matches: the canonical format scores most, then plain text, then others. */
  private score = 0

  constructor(
    private readonly options: ReadOptions,
    private readonly path: Path = [],
  ) {}

  read(plan: Plan, field: Field): unknown {
    const { validator } = this.options
    switch (plan.kind) {
      case 'value':
        return validator?.parse && hasFallback(plan)
          ? this.orAsItCame(plan, field)
          : this.value(plan, field)
      case 'codec':
        return this.read(plan.inner, field)
      case 'union':
        return withMemo(() => this.union(plan, field))
      case 'intersection':
        return withMemo(() => plan.members.map((member) => this.read(member, field)).reduce(fillIn))
      case 'conditional':
        return withMemo(() => this.conditional(plan, field))
    }
  }

  private reject(message: string): null {
    this.issues.push({ path: [...this.path], message })
    return null
  }

  private child(key: string | number, plan: Plan, given: Field): unknown {
    const { validator, emptyIsBare } = this.options
    const bare = validator && bareFormOf(plan, given, validator.planValidator)
    this.hasBareForm ||= bare !== undefined
    const field = emptyIsBare && bare !== undefined ? bare : given
    this.path.push(key)
    let value: unknown
    if (key === '__proto__') value = this.reject('cannot be a key')
    else value = isMemoizing() ? this.adopt(this.attempt(plan, field)) : this.read(plan, field)
    this.path.pop()
    return value
  }

  /** Reads a field with a reader of its own, so that this one is not affected. */
  private attempt(plan: Plan, field: Field): Attempt {
    const { options, path } = this
    // One value may be read as the only item of a list, so its depth is part of the key.
    return memoize([plan, options, isNested(field) ? path.length : path.join()], field, () => {
      const reader = new FieldReader(options, path)
      return { reader, value: reader.read(plan, field) }
    })
  }

  private adopt({ reader, value }: Attempt): unknown {
    this.issues.push(...reader.issues.slice(0, this.options.limits.issues))
    this.score += reader.score
    this.needsFilter = true
    this.hasBareForm ||= reader.hasBareForm
    return value
  }

  private passes(plan: Plan, wire: unknown, strictly?: boolean): boolean {
    const { planValidator, parse } = this.options.validator!
    if (parse) return matchesAsJson(plan, wire)
    return (strictly ? planValidator.strict : planValidator).accepts(plan, wire)
  }

  /** A library with a fallback replaces what cannot be read, if that is within the limits. */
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

  /** A key that is given several times, or as `key[]`, where no list is expected. */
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
    if (items.length > this.options.limits.arrayItems) {
      return this.reject(pastLimit(this.options.limits, 'arrayItems', 'items'))
    }
    return items.map((item, index) => this.child(index, plan.itemAt(index), item))
  }

  private itemsByIndex({ tupleLength }: ValuePlan, fields: Fields): Field[] | null {
    const { arrayItems } = this.options.limits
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
        typeof leaf === 'string' ? leaf.split(',', this.options.limits.arrayItems + 1) : [leaf],
      )
      this.score -= 2 * items.length
      return items
    }
    if (Array.isArray(field)) return leaves
    // A recursive list would wrap one value for ever.
    if (typeof this.path.at(-1) === 'number' && this.path.length > this.options.limits.queryDepth) {
      return this.reject('must be an array')
    }
    // A sender writes one item with its index wherever a single value is allowed too.
    this.score -= 5
    return leaves
  }

  private object(plan: ValuePlan, fields: Fields): unknown {
    const result: Record<string, unknown> = {}
    let unread = Object.keys(fields).length
    for (const { key, plan: inner } of plan.fields) {
      const field = propertyOf(fields, key) as Field | undefined
      if (field === undefined) {
        if (this.options.isForm && plan.required.includes(key) && expectsType(inner, 'boolean')) {
          result[key] = false
        }
        continue
      }
      unread--
      if (!isBlank(inner, field) || plan.required.includes(key)) {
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
    const members = membersForField(union, field)
    if (members.length === 1) return this.adopt(this.attempt(members[0], field))
    const attempts = members.map((member) => {
      const { reader, value } = this.attempt(member, field)
      this.hasBareForm ||= reader.hasBareForm
      return { reader, value, isValid: !reader.issues.length && this.passes(member, value) }
    })
    const [best, ...others] = attempts.sort(
      (a, b) => +b.isValid - +a.isValid || b.reader.score - a.reader.score,
    )
    const value = this.adopt(best)
    // A request keeps what each matching member declares, so each has to read its own fields.
    const matching = isNested(field) ? others.filter(({ isValid }) => isValid) : []
    const joined = matching.reduce((own, other) => fillIn(own, other.value), value)
    return joined === value || this.passes(union, joined) ? joined : value
  }

  private conditional(plan: ConditionalPlan, field: Field): unknown {
    this.needsFilter = true
    // Each condition gives its own types to the text that it tests.
    const read = this.attempt(plan.planWhen([]), field).value
    const met = plan.conditions.map((condition) =>
      this.passes(condition, fillIn(read, this.attempt(condition, field).value), true),
    )
    return this.read(plan.planWhen(met), field)
  }
}
