import { RouteError, type Issue } from '../route-error.js'
import { askLibrary, problemsOf } from '../schema/check/ask-library.js'
import type { Checker } from '../schema/check/checker.js'
import { UNSAFE_INTEGER } from '../schema/check/exact-numbers.js'
import { explain, type Problem } from '../schema/check/explain.js'
import { exact, exactJson, exactText, forgiving } from '../schema/check/receive-strictly.js'
import type { Standard, StandardResult } from '../schema/libraries/standard.js'
import type { Path } from '../schema/plan/plan.js'
import { start, type Refuse } from '../schema/plan/walk.js'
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
export type Take = (value: unknown) => void

/** What stands in place of a value that could not be decoded. */
class Refusal implements Problem {
  constructor(
    readonly path: Path,
    readonly message: string,
  ) {}
}

const toRefusal: Refuse = (path, message) => new Refusal(path, message)

/** Some problems, and those of some others that are not at or below their places. */
function joinProblems(first: Problem[], others: Problem[]): Problem[] {
  const isBelow = ({ path }: Problem, outer: Problem): boolean =>
    outer.path.every((key, index) => key === path[index])
  return [...first, ...others.filter((problem) => !first.some((outer) => isBelow(problem, outer)))]
}

/** The reading of one request or URL, which gathers its issues. */
export class Reading {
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

  addAll(part: Issue['in'], problems: Problem[]): void {
    for (const { path, message } of problems) this.add(part, path, message)
  }

  /**
   * Checks and decodes a wire value, and hands it to `take` if it is valid.
   *
   * @param known given for a value that was text: what reading it has already found wrong
   */
  receive(part: Issue['in'], checker: Checker, wire: unknown, take: Take, known?: Problem[]): void {
    const { shape, plan, judge, way } = checker
    if (!judge) return this.receiveByLibrary(part, checker, wire, take, known)
    if (known?.length || !judge.accepts(plan, wire)) {
      return this.addAll(
        part,
        joinProblems(known ?? [], explain(judge, shape, wire, this.limits.issues)),
      )
    }
    const value = start(exact, plan, wire, way, toRefusal)
    if (value instanceof Refusal) this.add(part, value.path, value.message)
    else take(value)
  }

  private receiveByLibrary(
    part: Issue['in'],
    { plan, standard, way }: Checker,
    wire: unknown,
    take: Take,
    known?: Problem[],
  ): void {
    const value = start(known ? exactText : exactJson, plan, wire, way, toRefusal)
    if (!(value instanceof Refusal)) return this.ask(part, standard!, value, take, known)
    // The library still gets to name all that is wrong. It has the better words, except for a
    // number that was too large to be read, which it never sees.
    const lenient = start(forgiving, plan, wire, way, toRefusal)
    if (lenient instanceof Refusal) return this.addAll(part, joinProblems(known ?? [], [lenient]))
    if (value.message === UNSAFE_INTEGER) {
      return this.ask(part, standard!, lenient, take, [...(known ?? []), value])
    }
    this.ask(part, standard!, lenient, take, known, [value])
  }

  /**
   * Has a library judge a decoded value, and hands its result to `take` if nothing is wrong.
   *
   * @param known problems that stand before the library's
   * @param doubts problems that stand where the library has found none
   */
  ask(
    part: Issue['in'],
    standard: Standard,
    value: unknown,
    take: Take,
    known: Problem[] = [],
    doubts: Problem[] = [],
  ): void {
    const settle = (result: StandardResult): void => {
      if (!result.issues && !known.length && !doubts.length) return take(result.value)
      const found = problemsOf(result, this.limits.issues)
      this.addAll(part, joinProblems(joinProblems(known, found), doubts))
    }
    // A transform that throws on some input has refused that input.
    const fail = (error: unknown): void =>
      this.add(part, [], error instanceof Error ? error.message : 'is not valid')
    try {
      const result = askLibrary(standard, value)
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
