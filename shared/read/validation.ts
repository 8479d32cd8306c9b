import { RouteError, type Issue } from '../route-error.js'
import { parseWithLibrary, issuesOf } from '../schema/validation/parse-with-library.js'
import type { SchemaValidator } from '../schema/validation/schema-validator.js'
import { UNSAFE_INTEGER } from '../schema/validation/exact-numbers.js'
import { explain, type SchemaIssue } from '../schema/validation/explain.js'
import { exact, exactJson, exactText, forgiving } from '../schema/validation/receive-strictly.js'
import type { Standard, StandardResult } from '../schema/libraries/standard.js'
import type { Path } from '../schema/plan/plan.js'
import { start, type OnError } from '../schema/convert/walk.js'
import type { Limits } from './limits.js'

/** An error repeats at most a short piece of the input. */
export const shorten = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most).replace(/[\ud800-\udbff]$/, '')}…` : text

/** Issues in a sentence. */
export function summarise(issues: Issue[]): string {
  const words = issues
    .slice(0, 3)
    .map((issue) => `${[issue.in, ...issue.path].join('.')} ${issue.message}`)
  return words.join('; ') + (issues.length > 3 ? `; and ${issues.length - 3} more` : '')
}

/** Gets a value that has been found valid. */
export type OnValid = (value: unknown) => void

/** What stands in place of a value that could not be decoded. */
class DecodeError implements SchemaIssue {
  constructor(
    readonly path: Path,
    readonly message: string,
  ) {}
}

const toDecodeError: OnError = (path, message) => new DecodeError(path, message)

/** Some problems, and those of some others that are not at or below their places. */
function joinIssues(first: SchemaIssue[], others: SchemaIssue[]): SchemaIssue[] {
  const isBelow = ({ path }: SchemaIssue, outer: SchemaIssue): boolean =>
    outer.path.every((key, index) => key === path[index])
  return [...first, ...others.filter((issue) => !first.some((outer) => isBelow(issue, outer)))]
}

/** The reading of one request or URL, which gathers its issues. */
export class Validation {
  issues?: Issue[]
  /** Async refinements that are still running. */
  pending?: Promise<void>[]

  constructor(
    readonly route: string,
    readonly limits: Limits,
  ) {}

  add(part: Issue['in'], path: Issue['path'], message: string): void {
    if ((this.issues ??= []).length < this.limits.issues) {
      this.issues.push({
        in: part,
        path: path.map((key) => (typeof key === 'string' ? shorten(key, 64) : key)),
        message: shorten(message, 200),
      })
    }
  }

  addAll(part: Issue['in'], issues: SchemaIssue[]): void {
    for (const { path, message } of issues) this.add(part, path, message)
  }

  /**
   * Checks and decodes a wire value, and hands it to `onValid` if it is valid.
   *
   * @param known given for a value that was text: what reading it has already found wrong
   */
  receive(
    part: Issue['in'],
    validator: SchemaValidator,
    wire: unknown,
    onValid: OnValid,
    known?: SchemaIssue[],
  ): void {
    const { shape, plan, planValidator, options } = validator
    if (!planValidator) return this.receiveByLibrary(part, validator, wire, onValid, known)
    if (known?.length || !planValidator.accepts(plan, wire)) {
      return this.addAll(
        part,
        joinIssues(known ?? [], explain(planValidator, shape, wire, this.limits.issues)),
      )
    }
    const value = start(exact, plan, wire, options, toDecodeError)
    if (value instanceof DecodeError) this.add(part, value.path, value.message)
    else onValid(value)
  }

  private receiveByLibrary(
    part: Issue['in'],
    { plan, standard, options }: SchemaValidator,
    wire: unknown,
    onValid: OnValid,
    known?: SchemaIssue[],
  ): void {
    const value = start(known ? exactText : exactJson, plan, wire, options, toDecodeError)
    if (!(value instanceof DecodeError)) return this.parse(part, standard!, value, onValid, known)
    // The library still gets to name all that is wrong. It has the better words, except for a
    // number that was too large to be read, which it never sees.
    const lenient = start(forgiving, plan, wire, options, toDecodeError)
    if (lenient instanceof DecodeError) return this.addAll(part, joinIssues(known ?? [], [lenient]))
    if (value.message === UNSAFE_INTEGER) {
      return this.parse(part, standard!, lenient, onValid, [...(known ?? []), value])
    }
    this.parse(part, standard!, lenient, onValid, known, [value])
  }

  /**
   * Has a library judge a decoded value, and hands its result to `onValid` if nothing is wrong.
   *
   * @param known problems that stand before the library's
   * @param doubts problems that stand where the library has found none
   */
  parse(
    part: Issue['in'],
    standard: Standard,
    value: unknown,
    onValid: OnValid,
    known: SchemaIssue[] = [],
    doubts: SchemaIssue[] = [],
  ): void {
    const settle = (result: StandardResult): void => {
      if (!result.issues && !known.length && !doubts.length) return onValid(result.value)
      const found = issuesOf(result, this.limits.issues)
      this.addAll(part, joinIssues(joinIssues(known, found), doubts))
    }
    // A transform that throws on some input has refused that input.
    const fail = (error: unknown): void =>
      this.add(part, [], error instanceof Error ? error.message : 'is not valid')
    try {
      const result = parseWithLibrary(standard, value)
      if (result instanceof Promise) (this.pending ??= []).push(result.then(settle, fail))
      else settle(result)
    } catch (error) {
      fail(error)
    }
  }

  /** The error for the issues so far, if there are any. */
  error(): RouteError | undefined {
    const { route, issues } = this
    return (
      issues && new RouteError('INVALID_REQUEST', summarise(issues), { route, issues, status: 400 })
    )
  }

  /** Ends a reading that cannot wait. */
  finish(): void {
    const error = this.error()
    if (error) throw error
    if (this.pending) {
      throw new RouteError(
        'INVALID_SCHEMA',
        'has an async refinement, which only a server can wait for; check that value after matching',
        { route: this.route },
      )
    }
  }
}
