// Zod's `~standard.validate` tries a synchronous parse, and starts again when it meets a promise.
// That runs refinements twice, and leaves the first promise's rejection unhandled. `parseAsync`
// runs them once, but turns a synchronous throw into a rejection and never returns at once. Both
// wrap `_zod.run`, which returns a promise only when it has to.
import { andThen } from '../convert/promises.js'
import type { Schema } from '../shape.js'
import { guardDates } from './guard-dates.js'
import { reviveExpected } from './revive-expected.js'
import { standardOf, toThrownIssue, type Parse, type StandardIssue } from './standard.js'
import { copyZod } from './zod-copy.js'
import {
  createParseContext,
  isRefinement,
  recordErrors,
  safeFunctionsOf,
  type ParseContext,
} from './zod-safely.js'
import { visitZod, type Payload, type ZodDef, type ZodSchema } from './zod.js'

function defsIn(schema: Schema): ZodDef[] {
  const defs: ZodDef[] = []
  visitZod(standardOf(schema)!, ({ _zod }) => defs.push(_zod.def))
  return defs
}

/** Whether a node runs a function of the app's, or leads to a stage that may. */
const runsAppCode = ({ type, checks }: ZodDef): boolean =>
  ['custom', 'pipe', 'transform'].includes(type) || !!checks?.some(isRefinement)

/** Zod's async mode is slower, and a response's codec is rarely async without saying so. */
const isSyncCodec = ({ reverseTransform, transform, checks }: ZodDef): boolean =>
  !!reverseTransform && !(Symbol.toStringTag in transform!) && !checks?.some(isRefinement)

/** Whether a pipe's input says nothing of the dates and big integers that its output expects. */
function hidesRevivedTypes({ in: input, out }: ZodDef): boolean {
  let first = input
  while (first?._zod.def.in) first = first._zod.def.in
  return (
    ['unknown', 'any', 'transform'].includes(`${first?._zod.def.type}`) &&
    defsIn(out!).some(({ type }) => type === 'date' || type === 'bigint')
  )
}

/**
 * Makes such a pipe revive the text that a first run has rejected. That run has no refinements,
 * unless a later transform relies on them.
 */
function reviveInPipe({ _zod }: ZodSchema, original: ZodSchema): void {
  const { run } = _zod
  const skipChecks = !defsIn(original._zod.def.out!).some(({ type }) => type === 'pipe')
  _zod.run = (payload, given) => {
    const context = given as ParseContext
    const trial = skipChecks ? { ...context, skipChecks } : context
    return andThen(run({ value: payload.value, issues: [...payload.issues] }, trial), (first) => {
      const { value, isChanged } = reviveExpected(payload.value, first.issues)
      return isChanged || skipChecks ? run({ ...payload, value }, context) : first
    })
  }
}

const toSafeCopy = (schema: ZodSchema): ZodSchema =>
  copyZod(
    schema,
    (def) => safeFunctionsOf(def) ?? (hidesRevivedTypes(def) ? {} : undefined),
    (copy, original) => {
      if (hidesRevivedTypes(original._zod.def)) reviveInPipe(copy, original)
      recordErrors(copy)
    },
  )

/** Makes a function that has Zod add its messages to the issues of a parse. */
function createReporter(schema: ZodSchema): (issues: Payload['issues']) => ReturnType<Parse> {
  let found: Payload['issues'] = []
  const reporter = schema.nullable!().check((payload) => {
    payload.issues = found
    found = []
  })
  return (issues) => {
    found = issues
    return standardOf(reporter)!.validate(null)
  }
}

/** A parse that runs each refinement once; `undefined` for a schema that runs no code of the app's. */
export function zodParserOf(schema: Schema, receiving: boolean): Parse | undefined {
  const defs = '_zod' in schema ? defsIn(schema).filter(runsAppCode) : []
  if (!defs.length) return undefined
  const mayBeAsync = receiving || !defs.every(isSyncCodec)
  const copy = toSafeCopy(schema as ZodSchema)
  const withMessages = createReporter(schema as ZodSchema)

  function finish({ value, issues }: Payload, { thrown }: ParseContext): ReturnType<Parse> {
    if (thrown?.isRejection) return Promise.reject(thrown.error)
    if (!thrown) return issues.length ? withMessages(issues) : { value }
    const path = issues.find((issue) => issue.thrown === thrown)?.path
    return { issues: [toThrownIssue(thrown.error, path)] }
  }
  return (value) => {
    guardDates(copy, value)
    const context = createParseContext(mayBeAsync)
    return andThen(copy._zod.run({ value, issues: [] }, context), (result) =>
      context.promises.after(() => finish(result, context)),
    )
  }
}

/** Zod reports all the undeclared keys of a strict object in one issue, at the object's path. */
export const strayKeysOf = (issue: StandardIssue & { code?: string; keys?: string[] }): string[] =>
  issue.code === 'unrecognized_keys' ? issue.keys! : []
