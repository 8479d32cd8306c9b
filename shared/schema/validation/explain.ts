import { Errors } from 'typebox/schema'
import type { Issue } from '../../route-error.js'
import { planFor } from '../plan/plan-for.js'
import type { Path } from '../plan/plan.js'
import { LazyValuePlan, allowsType } from '../plan/value-plan.js'
import {
  fieldsOf,
  gather,
  isFile,
  isObject,
  isRequired,
  itemOf,
  typeOf,
  valuesOf,
  type Shape,
} from '../shape.js'
import { UNSAFE_INTEGER } from './exact-numbers.js'
import { PlanValidator } from './plan-validator.js'
import { customMessageOf, expected, inPlainWords } from './messages.js'

/** An issue, before it is known which part of a request it is in. */
export type SchemaIssue = Omit<Issue, 'in'>

/** Trying several members at each level of a recursive union must not take exponential time. */
const MOST_STEPS = 10_000

/**
 * Whether a value is of the kind that a member describes, so that its own complaint is the useful
 * one.
 */
function resembles(member: Shape, value: unknown): boolean {
  const plan = planFor([member])
  if (plan.kind === 'value' && plan.values) return false
  if (
    typeof value === 'string' &&
    plan.types?.some((type) => type === 'Date' || type === 'bigint')
  ) {
    return true
  }
  return allowsType(plan, typeOf(value))
}

const tagAt = (member: Shape, key: string): Shape => fieldsOf(member)?.[key] ?? {}

/** The property that tells some objects apart, if each has constants under the same key. */
const tagKeyOf = (members: Shape[]): string | undefined =>
  Object.keys(fieldsOf(members[0]) ?? {}).find((key) =>
    members.every((member) => valuesOf(tagAt(member, key))),
  )

/**
 * Says why a value failed its check, with one problem for each wrong value. The validator's own
 * list stops at a global limit, and fills it with each union's every member.
 */
class Explainer {
  private steps = 0

  constructor(
    private readonly validator: PlanValidator,
    private readonly most: number,
  ) {}

  private passes(shape: Shape, value: unknown): boolean {
    return this.validator.accepts(planFor([shape]), value)
  }

  /** The problems of a value with one shape; none if it passes. */
  visit(shape: Shape | undefined, value: unknown, path: Path): SchemaIssue[] {
    if (shape === undefined || this.passes(shape, value)) return []
    if (++this.steps > MOST_STEPS) return [{ path, message: 'is not valid' }]
    const inner = [...this.inPlace(shape, value, path), ...this.below(shape, value, path)]
    const issues = inner.length ? inner : [{ path, message: this.ownMessage(shape, value) }]
    // Where several shapes apply, they may find the same fault.
    const byPlace = new Map(issues.map((issue) => [JSON.stringify(issue.path), issue]))
    const own = customMessageOf(shape)
    return [...byPlace.values()]
      .slice(0, this.most)
      .map((issue) => (own && issue.path.length === path.length ? { path, message: own } : issue))
  }

  /** What the shapes that apply to the same value find. */
  private inPlace(shape: Shape, value: unknown, path: Path): SchemaIssue[] {
    const dependents = Object.entries(shape.dependentSchemas ?? {}).filter(
      ([key]) => isObject(value) && Object.hasOwn(value, key),
    )
    const branchFor = (condition: Shape): Shape | undefined =>
      this.passes(condition, value) ? shape.then : shape.else
    const taken = shape.if === undefined ? undefined : branchFor(shape.if)
    const applied = [
      shape['~target'],
      ...(shape.allOf ?? []),
      taken,
      ...dependents.map(([, inner]) => inner),
    ]
    return [
      ...applied.flatMap((inner) => this.visit(inner, value, path)),
      ...[shape.anyOf, shape.oneOf].flatMap((members) =>
        members ? this.inUnion(members, value, path) : [],
      ),
    ]
  }

  private inUnion(members: Shape[], value: unknown, path: Path): SchemaIssue[] {
    if (members.some((member) => this.passes(member, value))) return []
    let likely = members.filter((member) => resembles(member, value))
    const key = likely.length > 1 && isObject(value) ? tagKeyOf(likely) : undefined
    if (key !== undefined) {
      const tags = likely.map((member) => tagAt(member, key))
      likely = likely.filter((_member, index) =>
        valuesOf(tags[index])!.includes((value as Shape)[key]),
      )
      if (!likely.length) return [{ path: [...path, key], message: expected({ anyOf: tags }) }]
    }
    const fewest = likely
      .map((member) => this.visit(member, value, path))
      .sort((a, b) => a.length - b.length)
    return fewest[0] ?? [{ path, message: expected({ anyOf: members }) }]
  }

  /** What a shape's own keywords find in a value's items or properties. */
  private below(shape: Shape, value: unknown, path: Path): SchemaIssue[] {
    const plan = new LazyValuePlan([shape], [shape], planFor)
    if (!isObject(value) || isFile(value) || !allowsType(plan, typeOf(value))) return []
    const keys = Array.isArray(value)
      ? value.keys()
      : new Set([
          ...Object.keys(shape.properties ?? {}),
          ...(shape.required ?? []),
          ...Object.keys(value),
        ])
    const issues: SchemaIssue[] = []
    for (const key of keys) {
      if (issues.length >= this.most) break
      const at = [...path, key]
      issues.push(
        ...(typeof key === 'number'
          ? this.visit(itemOf(shape, key), value[key], at)
          : this.inProperty(plan, value, key, at)),
      )
    }
    return issues
  }

  private inProperty(
    plan: LazyValuePlan,
    object: Record<string, unknown>,
    key: string,
    path: Path,
  ): SchemaIssue[] {
    const shapes = plan.shapesFor(key)
    if (!Object.hasOwn(object, key)) {
      if (!isRequired(plan.parts[0], key, this.validator.receiving)) return []
      return [{ path, message: gather(shapes).map(customMessageOf).find(Boolean) ?? 'is required' }]
    }
    if (!shapes.length && plan.closed) return [{ path, message: 'is not allowed' }]
    return shapes.flatMap((shape) => this.visit(shape, object[key], path))
  }

  private ownMessage(shape: Shape, value: unknown): string {
    if (!isObject(shape)) return 'is not allowed'
    if (typeof value === 'number' && !isFinite(value)) return UNSAFE_INTEGER
    // The validator takes quadratic time to list duplicates.
    const [first] = Errors(
      this.validator.jsonSchemaOf([{ ...shape, uniqueItems: undefined }]),
      value,
    )[1]
    if (!first && shape.uniqueItems) return 'must not have the same item twice'
    if (!first || ['type', 'const', 'enum'].includes(first.keyword)) return expected(shape)
    return inPlainWords(first.keyword, shape[first.keyword]) ?? first.message
  }
}

/** The problems of a wire value with a shape, `most` at most. */
export const explain = (
  validator: PlanValidator,
  shape: Shape,
  wire: unknown,
  most: number,
): SchemaIssue[] => new Explainer(validator, most).visit(shape, wire, [])
