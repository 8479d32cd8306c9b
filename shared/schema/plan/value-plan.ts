import { isFile, isObject, typeOf } from '../../values.js'
import {
  declaresProperties,
  defaultOf,
  itemOf,
  keysIn,
  requiredIn,
  toKeyRegExp,
  valuesOf,
  type Shape,
} from '../shape.js'
import type { Plan, PlannedField, ValuePlan } from './plan.js'

/**
 * The items of an array where the schema has no array. It keeps none of their properties.
 */
const NOTHING: Shape = { type: 'null', '~serial': 0 }

/** Of the lists that apply to one value, the one that allows least. */
const narrowest = <Item>(lists: (Item[] | undefined)[]): Item[] | undefined =>
  lists.filter((list) => !!list).sort((a, b) => a.length - b.length)[0]

/** The scalars that some parts allow, if they list them. */
export const scalarsOf = (parts: Shape[]): unknown[] | undefined =>
  narrowest(parts.map(valuesOf).filter((values) => !values?.some(isObject)))

/** The types that some parts allow, if they say. */
export function typesOf(parts: Shape[]): string[] | undefined {
  const named = parts.map(({ type }) =>
    type === 'RegExp' ? ['string'] : typeof type === 'string' ? [type] : type,
  )
  const values = scalarsOf(parts)
  return narrowest([...named, values && [...new Set(values.map(typeOf))]])
}

/** Whether a plan allows a type. It does not tell an integer from another number. */
export const allowsType = ({ types }: Plan, type: string): boolean =>
  !types || types.includes(type) || (type === 'number' && types.includes('integer'))

/** Whether a value has a plan's type and is among its constants. Its contents are not looked at. */
export const hasType = (plan: ValuePlan, value: unknown): boolean =>
  plan.values?.includes(value) ??
  (!plan.types ||
    plan.types.includes(typeOf(value)) ||
    (plan.types.includes('integer') && Number.isSafeInteger(value)) ||
    (plan.types.includes('file') && isFile(value)))

/**
 * The keys that a plan's serialized objects must have.
 *
 * @param receiving a receiver fills in defaults, so for it a key that has one is not required
 */
export const requiredKeysOf = ({ parts }: ValuePlan, receiving: boolean): string[] =>
  parts.flatMap((part) => requiredIn(part, receiving))

/** A `ValuePlan` whose children are planned when first reached, which lets a schema recurse. */
export class LazyValuePlan implements ValuePlan {
  readonly kind = 'value'
  readonly types: string[] | undefined
  readonly values: unknown[] | undefined
  readonly closed: boolean
  readonly open: boolean
  readonly required: string[]
  /** Whether it declares no properties at all, and so keeps every one. */
  private readonly free: boolean
  /** For each part, the patterns of its keys. */
  private readonly patterns: [RegExp, Shape][][]
  readonly tupleLength: number
  private readonly items: Plan[] = []
  private named?: PlannedField[]
  private byKey?: Map<string, PlannedField>
  private readonly rests: Record<string, Plan | undefined> = {}

  constructor(
    readonly shapes: Shape[],
    readonly parts: Shape[],
    private readonly planFor: (shapes: Shape[]) => Plan,
  ) {
    this.types = typesOf(parts)
    this.values = scalarsOf(parts)
    this.closed = parts.some((part) => part.additionalProperties === false)
    this.required = requiredKeysOf(this, true)
    this.free = allowsType(this, 'object') && !parts.some(declaresProperties)
    this.open =
      this.free ||
      parts.some(
        (part) => part.patternProperties || part.additionalProperties || part.unevaluatedProperties,
      )
    this.patterns = parts.map(({ patternProperties = {} }) =>
      Object.entries(patternProperties).map(([source, shape]) => [toKeyRegExp(source), shape]),
    )
    this.tupleLength = Math.max(
      0,
      ...parts.map(({ prefixItems, items }) => (prefixItems ?? (items as Shape[]))?.length ?? 0),
    )
  }

  get fields(): PlannedField[] {
    return (this.named ??= keysIn(this.parts).map((key) => {
      const shapes = this.shapesFor(key)
      return {
        key,
        plan: this.planFor(shapes),
        defaultValue: shapes.map(defaultOf).find((value) => value !== undefined),
        mayBeUndefined: this.parts.some((part) => part['~undefinedKeys']?.includes(key)),
      }
    }))
  }

  fieldAt(key: string): PlannedField | undefined {
    return (this.byKey ??= new Map(this.fields.map((field) => [field.key, field]))).get(key)
  }

  restFor(key: string): Plan | undefined {
    // Keys that match the same patterns share a plan.
    let matches = ''
    for (const patterns of this.patterns) {
      for (const [pattern] of patterns) matches += +pattern.test(key)
    }
    if (!(matches in this.rests)) {
      const shapes = this.shapesFor(key)
      if (!shapes.length) {
        shapes.push(
          ...this.parts.flatMap<Shape>((part) => (part.unevaluatedProperties as Shape) || []),
        )
      }
      this.rests[matches] = shapes.length || this.free ? this.planFor(shapes) : undefined
    }
    return this.rests[matches]
  }

  itemAt(index: number): Plan {
    const at = Math.min(index, this.tupleLength)
    return (this.items[at] ??= this.planFor(
      allowsType(this, 'array')
        ? this.parts.flatMap<Shape>((part) => itemOf(part, at) ?? [])
        : [NOTHING],
    ))
  }

  /** What each part says of a property. `additionalProperties: false` says nothing of its value. */
  private shapesFor(key: string): Shape[] {
    return this.parts.flatMap<Shape>(({ properties = {}, additionalProperties }, index) => {
      const shapes = this.patterns[index]
        .filter(([pattern]) => pattern.test(key))
        .map(([, shape]) => shape)
      if (Object.hasOwn(properties, key)) shapes.unshift(properties[key])
      return shapes.length ? shapes : (additionalProperties as Shape) || []
    })
  }
}

/** The keys of an object that are not among a plan's fields. */
export const otherKeys = (plan: ValuePlan, object: Record<string, unknown>): string[] =>
  Object.keys(object).filter((key) => object[key] !== undefined && !plan.fieldAt(key))
