// Validates and decodes one serialized value. A result is a promise only if the app's schema is
// async. It rejects if an async refinement, transform or decoder does.
import type { Visitor } from '../convert/context.js'
import { andThen, PromiseGroup } from '../convert/promises.js'
import { exact, exactJson, exactText, lenient } from '../convert/receive-strictly.js'
import { start, type OnError } from '../convert/walk.js'
import { toThrownIssue, type Parse } from '../libraries/standard.js'
import type { Path } from '../plan/plan.js'
import { UNSAFE_INTEGER } from '../scalars/number.js'
import { explain } from './explain.js'
import { joinIssues, type SchemaIssue, type ValidationResult } from './issues.js'
import { issuesOf } from './parse-with-library.js'
import type { SchemaValidator } from './schema-validator.js'

export type MaybeAsync = ValidationResult | Promise<ValidationResult>

/** Stands in place of a value that could not be decoded. */
class DecodeError implements SchemaIssue {
  constructor(
    readonly path: Path,
    readonly message: string,
  ) {}
}

const toDecodeError: OnError = (path, message) => new DecodeError(path, message)

const decode = (visitor: Visitor, { plan, options }: SchemaValidator, wire: unknown): unknown =>
  start(visitor, plan, wire, options, toDecodeError)

/**
 * Has a library parse a decoded value.
 *
 * @param before issues that come before the library's
 * @param after issues that count only where the library has found none
 */
export function parseDecoded(
  parse: Parse,
  value: unknown,
  mostIssues: number,
  before: SchemaIssue[] = [],
  after: SchemaIssue[] = [],
): MaybeAsync {
  try {
    return andThen(parse(value), (result) =>
      result.issues || before.length || after.length
        ? { issues: joinIssues(joinIssues(before, issuesOf(result, mostIssues)), after) }
        : { value: result.value },
    )
  } catch (error) {
    return { issues: issuesOf({ issues: [toThrownIssue(error)] }, 1) }
  }
}

function validateByLibrary(
  validator: SchemaValidator,
  wire: unknown,
  mostIssues: number,
  textIssues?: SchemaIssue[],
): MaybeAsync {
  const parse = validator.parse!
  const known = textIssues ?? []
  const value = decode(textIssues ? exactText : exactJson, validator, wire)
  if (!(value instanceof DecodeError)) return parseDecoded(parse, value, mostIssues, known)
  // The library still reports all that is wrong. Its messages are better, except for a number that
  // was too large to be read, which it never sees.
  const asItIs = decode(lenient, validator, wire)
  if (asItIs instanceof DecodeError) return { issues: joinIssues(known, [asItIs]) }
  return value.message === UNSAFE_INTEGER
    ? parseDecoded(parse, asItIs, mostIssues, [...known, value])
    : parseDecoded(parse, asItIs, mostIssues, known, [value])
}

/** @param textIssues for a value that was read from text: the issues that reading it has found */
export function validateValue(
  validator: SchemaValidator,
  wire: unknown,
  mostIssues: number,
  textIssues?: SchemaIssue[],
): MaybeAsync {
  const { plan, planValidator, parse } = validator
  if (parse) return validateByLibrary(validator, wire, mostIssues, textIssues)
  if (textIssues?.length || !planValidator.accepts(plan, wire)) {
    return { issues: joinIssues(textIssues ?? [], explain(planValidator, plan, wire, mostIssues)) }
  }
  const promises = new PromiseGroup()
  const value = promises.collect(() => decode(exact, validator, wire))
  return value instanceof DecodeError ? { issues: [value] } : promises.after(() => ({ value }))
}

/** Whether a JSON value surely needs no issue for a `__proto__` key. It runs no code of the app's. */
export function stripsProtoKeys(validator: SchemaValidator, wire: unknown): boolean {
  const { plan, planValidator, parse, options } = validator
  if (!parse && !planValidator.accepts(plan, wire)) return false
  const visitor: Visitor = {
    ...lenient,
    value(object, value, context) {
      if (object.closed && Object.hasOwn(Object(value), '__proto__')) throw Error('is closed')
      return exact.value(object, value, context)
    },
  }
  const value = start(visitor, plan, wire, { ...options, skipCodecs: true }, toDecodeError)
  return !(value instanceof DecodeError)
}
