import { objectsIn } from '../../values.js'
import { andThen, markHandled, PromiseGroup } from '../convert/promises.js'
import { guardDates } from '../libraries/guard-dates.js'
import { libraryOf } from '../libraries/library-of.js'
import { reviveExpected } from '../libraries/revive-expected.js'
import { shapeOf } from '../libraries/shape-of.js'
import {
  pathOf,
  standardOf,
  type Parse,
  type StandardIssue,
  type StandardResult,
} from '../libraries/standard.js'
import { strayKeysOf } from '../libraries/zod-parse.js'
import { isRevivedType } from '../plan/converts.js'
import { DIGITS_EXPECTED } from '../scalars/bigint.js'
import { DATE_EXPECTED } from '../scalars/date.js'
import { someInPlace, someShape, type Schema } from '../shape.js'
import type { SchemaIssue } from './issues.js'

/** A library's stock message asks for a `Date` or a bigint, which no caller can send. */
function messageOf({ message, expected }: StandardIssue): string {
  if (!/received (string|")|\(was (a )?string\)/.test(message)) return message
  const wanted = `${expected}`.toLowerCase()
  if (wanted.endsWith('date')) return DATE_EXPECTED
  return wanted.endsWith('bigint') ? DIGITS_EXPECTED : message
}

/** The issues that a library has found. */
export const issuesOf = ({ issues = [] }: StandardResult, most: number): SchemaIssue[] =>
  Array.from(issues)
    .slice(0, most)
    .flatMap((issue) => {
      const path = pathOf(issue)
      // A form shows an issue beside its field, so each stray key is named at its own path too.
      const strays = strayKeysOf(issue)
        .slice(0, most)
        .map((key) => ({ path: [...path, key], message: 'is not allowed' }))
      return [{ path, message: messageOf(issue) }, ...strays]
    })

/** Valibot and ArkType leave an async transform's promise in the result of a synchronous schema. */
const withPromisesAwaited =
  (parse: Parse): Parse =>
  (value) =>
    andThen(parse(value), (result) => {
      const promises = new PromiseGroup()
      promises.collect(() => objectsIn(result.value).forEach(markHandled))
      return promises.after(() => result)
    })

/** Whether `membersForText` may leave a date or a big integer as text, for a string member. */
const mayYieldToText = (schema: Schema): boolean =>
  someShape(
    [shapeOf(schema)],
    (union) =>
      union.anyOf &&
      someInPlace(union, (member) => member['~transforms']) &&
      someInPlace(union, ({ type }) => type === 'string') &&
      someInPlace(union, ({ type }) => isRevivedType(`${type}`)),
  )

/**
 * Text is revived before the parse, by the plan. If the library rejects text that the plan could not
 * know to revive, such as a date after a pipe from `unknown`, that is revived and parsed again.
 */
function withRetry(schema: Schema, parse: Parse): Parse {
  const mayYield = mayYieldToText(schema)
  return (value) =>
    andThen(parse(value), (first) => {
      if (!first.issues) return first
      const asExpected = reviveExpected(value, first.issues)
      if (asExpected.isChanged) return parse(asExpected.value)
      const asEither = mayYield && reviveExpected(value, first.issues, () => ['date', 'bigint'])
      if (!asEither || !asEither.isChanged) return first
      return andThen(parse(asEither.value), (second) => (second.issues ? first : second))
    })
}

/** Makes the function that parses decoded values with a schema's own library. */
export function createParser(schema: Schema, receiving: boolean): Parse {
  const standard = standardOf(schema)!
  const { parserOf } = libraryOf(standard)
  const validate: Parse = (value) => {
    guardDates(schema, value)
    return standard.validate(value)
  }
  const parse = parserOf ? (parserOf(schema, receiving) ?? validate) : withPromisesAwaited(validate)
  return withRetry(schema, parse)
}
