// Zod's `~standard.validate` tries a synchronous parse, and starts again when it meets a promise.
// That runs refinements twice, and leaves the first promise's rejection unhandled. `parseAsync`
// runs them once, but turns a synchronous throw into a rejection and never returns at once. Both
// wrap `_zod.run`, which returns a promise only when it has to.
import { markHandled } from '../convert/promises.js'
import type { Schema } from '../shape.js'
import { standardOf, type Parse, type StandardIssue, type StandardResult } from './standard.js'
import { visitZod, type ZodDef, type ZodSchema } from './zod.js'

/** A parse in progress. Its issues have no messages yet. */
interface Payload {
  value: unknown
  issues: StandardIssue[]
}

interface RunnableSchema {
  _zod: { run(payload: Payload, context: object): Payload | Promise<Payload> }
  nullable(): { check(run: (payload: Payload) => void): Schema }
}

const run = (schema: Schema, value: unknown, context?: object): Payload | Promise<Payload> =>
  (schema as RunnableSchema)._zod.run({ value, issues: [] }, { async: true, ...context })

/** Whether a node runs a function of the app's that may return a promise. */
function mayBeAsync(def: ZodDef, receiving: boolean): boolean {
  if (def.type === 'custom' || def.checks?.some(({ _zod }) => _zod.def.check === 'custom')) {
    return true
  }
  // Zod's async mode is slower, and a response's codec is rarely async without saying so.
  if (def.reverseTransform && !receiving) return /^async\b/.test(`${def.transform}`)
  return def.type === 'pipe' || def.type === 'transform'
}

/** A parse that runs each refinement once; `undefined` for a schema that cannot be async. */
export function zodParserOf(schema: Schema, receiving: boolean): Parse | undefined {
  let isNeeded = false
  visitZod(standardOf(schema)!, ({ _zod }) => (isNeeded ||= mayBeAsync(_zod.def, receiving)))
  if (!isNeeded || !('_zod' in schema)) return undefined

  // A check that reports the issues of a parse, so that Zod adds their messages.
  let found: StandardIssue[] = []
  const reporter = (schema as RunnableSchema).nullable().check((payload) => {
    payload.issues = found
    found = []
  })
  function finish({ value, issues }: Payload): ReturnType<Parse> {
    if (!issues.length) return { value }
    found = issues
    return standardOf(reporter)!.validate(null)
  }
  return (value) => {
    const result = run(schema, value)
    return result instanceof Promise ? result.then(finish) : finish(result)
  }
}

/** Parses a value without running any refinement. An async result is of no use, and is dropped. */
function preview(schema: Schema, value: unknown): StandardResult {
  const result = markHandled(run(schema, value, { skipChecks: true }))
  return result instanceof Promise ? {} : result
}

/** What the members of a union, inside any pipes and wrappers, transform a value into. */
export function transformByZodUnion(schema: Schema, value: unknown): unknown {
  const { def } = (schema as ZodSchema)._zod
  const inner = def.in ?? def.innerType
  return inner ? transformByZodUnion(inner, value) : preview(schema, value).value
}

const previewable = new WeakMap<Schema, boolean>()

/** Whether a preprocess leads to a date or a big integer, and to no transform that needs checks. */
function isPreviewable(schema: Schema): boolean {
  const types = new Set<string>()
  const out = (schema as Partial<ZodSchema>)._zod?.def.out
  if (out) visitZod(standardOf(out)!, ({ _zod }) => types.add(_zod.def.type))
  return (types.has('date') || types.has('bigint')) && !types.has('pipe')
}

/** The issues that follow a preprocess, which show where it leaves a date as text. */
export function issuesAfterPreprocess(schema: Schema, value: unknown): readonly StandardIssue[] {
  if (!previewable.has(schema)) previewable.set(schema, isPreviewable(schema))
  return (previewable.get(schema) && preview(schema, value).issues) || []
}

/** Zod reports all the undeclared keys of a strict object in one issue, at the object's path. */
export const strayKeysOf = (issue: StandardIssue & { code?: string; keys?: string[] }): string[] =>
  issue.code === 'unrecognized_keys' ? issue.keys! : []
