// Zod drops some of a parse's promises: a union's earlier member, a second refinement, or the
// siblings of a field that throws. If one of those rejects, Node ends the process. So a server parses
// with a copy of the schema, in which the app's functions report an issue instead of throwing.
import { andThen, PromiseGroup } from '../convert/promises.js'
import type { Payload, Thrown, ZodCheck, ZodDef, ZodSchema } from './zod.js'

/** What Zod passes to each node of one parse. */
export interface ParseContext {
  readonly async: boolean
  readonly skipChecks?: boolean
  /** The results of the app's async functions, including those that Zod does not wait for. */
  readonly promises: PromiseGroup
  /** The first error. A rejection replaces one that was thrown. */
  thrown?: Thrown
}

export const createParseContext = (async: boolean): ParseContext => ({
  async,
  promises: new PromiseGroup(),
})

function report(payload: Payload, error: unknown, isRejection: boolean): Payload {
  const thrown = { error, isRejection }
  payload.issues.push({ code: 'custom', message: '', input: payload.value, thrown })
  return payload
}

function safely<Result>(payload: Payload, work: () => Result): Result | Payload {
  try {
    const result = work()
    return result instanceof Promise
      ? (result.catch((error) => report(payload, error, true)) as Result)
      : result
  } catch (error) {
    return report(payload, error, false)
  }
}

/** Whether a check runs a function of the app's. */
export const isRefinement = ({ _zod: { def } }: ZodCheck): boolean =>
  def.check === 'custom' || def.check === 'property'

function toSafeCheck(check: ZodCheck): ZodCheck {
  if (!isRefinement(check)) return check
  const run = (payload: Payload): unknown => safely(payload, () => check._zod.check(payload))
  return { _zod: Object.create(check._zod, { check: { value: run } }) }
}

/** The changes to a node that has functions of the app's. */
export function safeFunctionsOf({ type, checks, transform }: ZodDef): Partial<ZodDef> | undefined {
  if (type !== 'custom' && !transform && !checks?.some(isRefinement)) return undefined
  return {
    checks: checks?.map(toSafeCheck),
    transform:
      transform &&
      ((value, payload) => safely(payload as Payload, () => transform(value, payload))),
  }
}

/** Makes a node record its errors in the context, since a union or `.catch()` would hide its issues. */
export function recordErrors({ _zod }: ZodSchema): void {
  const { run } = _zod
  _zod.run = (payload, given) => {
    const context = given as ParseContext
    // The parse has failed, and thousands of further errors would be costly.
    if (context.thrown) return payload
    const result = andThen(
      safely(payload, () => run(payload, context)),
      (done) => {
        for (const { thrown } of done.issues) {
          if (thrown && (!context.thrown || thrown.isRejection)) context.thrown = thrown
        }
        return done
      },
    )
    if (result instanceof Promise) context.promises.add(result)
    return result
  }
}
