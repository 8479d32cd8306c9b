// Says why a value is invalid, with one issue for each wrong part. Typebox's own list of errors stops
// at a global limit, and fills it with every member of each union.
import { isFile, isObject, typeOf } from '../../values.js'
import { memoize } from '../memo.js'
import { boundsOf } from '../plan/bounds.js'
import { isForbiddenKey, unchosenUnionsOf } from '../plan/keywords.js'
import { discriminatorOf, membersFor, membersOfType } from '../plan/members.js'
import { constantsMessage, customMessageOf, expectedMessage } from '../plan/messages.js'
import { basePlanOf, planFor } from '../plan/plan-for.js'
import type { Plan, UnionPlan, ValuePlan } from '../plan/plan.js'
import { allowsType, requiredKeysOf } from '../plan/value-plan.js'
import type { Shape } from '../shape.js'
import type { SchemaIssue } from './issues.js'
import { ownMessage } from './own-message.js'
import type { PlanValidator } from './plan-validator.js'

const issueHere = (message: string): SchemaIssue[] => [{ path: [], message }]

const under = (key: string | number, issues: SchemaIssue[]): SchemaIssue[] =>
  issues.map(({ path, message }) => ({ path: [key, ...path], message }))

/** Several parts may find an issue at the same path. The last one's message is kept. */
const onePerPath = (issues: SchemaIssue[]): SchemaIssue[] =>
  issues.length > 1
    ? [...new Map(issues.map((issue) => [JSON.stringify(issue.path), issue])).values()]
    : issues

/** Whether an object contradicts none of a member's constants. Several keys may tell members apart. */
const hasConstantsOf = (member: Plan, wire: unknown): boolean =>
  basePlanOf(member).fields.every(({ key, plan }) => {
    const constants = plan.kind === 'value' ? plan.values : undefined
    const given = isObject(wire) ? wire[key] : undefined
    return constants?.length !== 1 || given === undefined || given === constants[0]
  })

class Explainer {
  constructor(
    private readonly validator: PlanValidator,
    private readonly most: number,
  ) {}

  /** A value's issues, with paths that start at it; none if it is valid. */
  issuesOf(plan: Plan, wire: unknown): SchemaIssue[] {
    return memoize([plan, this], wire, () => {
      if (this.validator.accepts(plan, wire)) return []
      const found = onePerPath(this.findIssues(plan, wire)).slice(0, this.most)
      const issues = found.length ? found : issueHere(ownMessage(this.validator, plan, wire))
      const custom = customMessageOf(plan)
      return custom
        ? issues.map((issue) => (issue.path.length ? issue : issueHere(custom)[0]))
        : issues
    })
  }

  private findIssues(plan: Plan, wire: unknown): SchemaIssue[] {
    if (plan.kind === 'codec') return this.issuesOf(plan.inner, wire)
    if (plan.kind === 'union') return this.inUnion(plan, wire)
    if (plan.kind === 'intersection') {
      return plan.members.flatMap((member) => this.issuesOf(member, wire))
    }
    const base = basePlanOf(plan)
    return [...this.inConstraints(base, wire), ...this.inContents(base, wire)]
  }

  private inUnion(union: UnionPlan, wire: unknown): SchemaIssue[] {
    const ofType = membersOfType(union, typeOf(wire))
    const discriminator = typeOf(wire) === 'object' && ofType.length > 1 && discriminatorOf(union)
    if (discriminator && !discriminator.members.has((wire as Shape)[discriminator.key])) {
      const { key, members } = discriminator
      const isNeeded = ofType.every((member) => basePlanOf(member).required.includes(key))
      if (isNeeded || Object.hasOwn(wire as object, key)) {
        const unknown = { path: [key], message: constantsMessage([...members.keys()]) }
        return [...this.inContents(basePlanOf(union), wire), unknown]
      }
    }
    const members = ofType.length ? membersFor(union, wire) : []
    const meant = members.filter((member) => hasConstantsOf(member, wire))
    return this.inNearest(meant.length ? meant : members, wire) ?? issueHere(expectedMessage(union))
  }

  /** The issues of the member that has fewest. An enum's would not name the other members. */
  private inNearest(members: Plan[], wire: unknown): SchemaIssue[] | undefined {
    return members
      .filter((member) => member.kind !== 'value' || !member.values)
      .map((member) => this.issuesOf(member, wire))
      .sort((a, b) => a.length - b.length)[0]
  }

  /** The issues from branches, and from unions that only constrain, as two `required`s do. */
  private inConstraints(plan: ValuePlan, wire: unknown): SchemaIssue[] {
    const { validator } = this
    const branches = plan.parts.flatMap((part) => {
      const isMet = part.if !== undefined && validator.strict.accepts(planFor([part.if]), wire)
      const dependents = Object.entries({ ...part.dependencies, ...part.dependentSchemas }).flatMap(
        ([key, shape]) =>
          isObject(wire) && Object.hasOwn(wire, key) && !Array.isArray(shape) ? [shape] : [],
      )
      const taken = part.if === undefined ? undefined : part[isMet ? 'then' : 'else']
      return taken === undefined ? dependents : [taken, ...dependents]
    })
    const unions = [...unchosenUnionsOf(plan, 'anyOf'), ...unchosenUnionsOf(plan, 'oneOf')]
    return [
      ...branches.flatMap((shape) => this.issuesOf(planFor([shape]), wire)),
      ...unions.flatMap(
        (members) =>
          this.inNearest(
            members.map((shape) => planFor([shape])),
            wire,
          ) ?? [],
      ),
    ]
  }

  /** The issues of a list's items or of an object's properties. */
  private inContents(plan: ValuePlan, wire: unknown): SchemaIssue[] {
    if (!isObject(wire) || isFile(wire) || !allowsType(plan, typeOf(wire))) return []
    const issues: SchemaIssue[] = []
    if (Array.isArray(wire)) {
      // Items past `maxItems` are reported as that, whatever they hold.
      const length = Math.min(wire.length, Number(boundsOf(plan, 'Items').maximum))
      for (let index = 0; index < length && issues.length < this.most; index++) {
        issues.push(...under(index, this.issuesOf(plan.itemAt(index), wire[index])))
      }
      return issues
    }
    const required = requiredKeysOf(plan, this.validator.receiving)
    for (const key of new Set([
      ...plan.fields.map(({ key }) => key),
      ...required,
      ...Object.keys(wire),
    ])) {
      if (issues.length >= this.most) break
      issues.push(...under(key, this.inProperty(plan, wire, key, required)))
    }
    return issues
  }

  private inProperty(
    plan: ValuePlan,
    object: Record<string, unknown>,
    key: string,
    required: string[],
  ): SchemaIssue[] {
    const inner = plan.fieldAt(key)?.plan ?? plan.restFor(key)
    if (!Object.hasOwn(object, key)) {
      return required.includes(key)
        ? issueHere((inner && customMessageOf(inner)) ?? 'is required')
        : []
    }
    if (isForbiddenKey(plan, key)) return issueHere('is not allowed')
    return inner ? this.issuesOf(inner, object[key]) : []
  }
}

/** The issues of a serialized value, `most` at most. */
export const explain = (
  validator: PlanValidator,
  plan: Plan,
  wire: unknown,
  most: number,
): SchemaIssue[] => new Explainer(validator, most).issuesOf(plan, wire)
