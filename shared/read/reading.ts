import { RouteError, type Issue } from '../route-error.js'
import type { Checker } from '../schema/checker.js'
import { convert } from '../schema/convert.js'
import { explain, type Problem } from '../schema/explain.js'
import type { StandardResult } from '../schema/libraries/shape-of.js'
import { isObject } from '../schema/shape.js'
import type { Limits } from './limits.js'

/** An error repeats at most a short piece of the input. */
export const shorten = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most).replace(/[\ud800-\udbff]$/, '')}…` : text

/** What a Standard Schema library found. */
export const problemsOf = (result: StandardResult): Problem[] =>
  (result.issues ?? []).map(({ path = [], message }) => ({
    path: Array.from(path, (step) => (isObject(step) ? step.key : step)).map((key) =>
      typeof key === 'number' ? key : String(key),
    ),
    message,
  }))

/** Issues in a sentence. */
export function summarise(issues: Issue[]): string {
  const words = issues
    .slice(0, 3)
    .map((issue) => `${[issue.in, ...issue.path].join('.')} ${issue.message}`)
  return words.join('; ') + (issues.length > 3 ? `; and ${issues.length - 3} more` : '')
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

  /**
   * Checks and decodes a wire value, and hands it to `take` if it is valid.
   *
   * @param known what reading the value from text has already found wrong
   */
  receive(
    part: Issue['in'],
    checker: Checker,
    wire: unknown,
    take: (value: unknown) => void,
    known?: Problem[],
  ): void {
    if (known?.length || !checker.check(wire)) {
      const found = checker.check(wire) ? [] : explain(checker, wire, this.limits.issues)
      const isNew = ({ path }: Problem): boolean =>
        !known?.some((other) => other.path.every((key, index) => key === path[index]))
      for (const { path, message } of [...(known ?? []), ...found.filter(isNew)]) {
        this.add(part, path, message)
      }
      return
    }
    let failed = false
    const value = convert(
      checker.shape,
      wire,
      { judge: checker, defaults: !checker.standard },
      (path, message) => {
        failed = true
        this.add(part, path, message)
      },
      checker.scope,
    )
    if (failed) return
    if (!checker.standard) return take(value)

    const settle = (result: StandardResult): void => {
      if (!result.issues) return take(result.value)
      for (const { path, message } of problemsOf(result)) this.add(part, path, message)
    }
    // A transform that throws on some input has refused that input.
    const fail = (error: unknown): void =>
      this.add(part, [], error instanceof Error ? error.message : 'is not valid')
    try {
      const result = checker.standard.validate(value)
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
