import { printable } from '../printable.js'
import { RouteError, type Issue } from '../route-error.js'
import {
  validateValue,
  type MaybeAsync,
  type SchemaIssue,
  type SchemaValidator,
} from '../schema/validation.js'
import type { Limits } from './limits.js'

/** An error repeats at most a short piece of the input. */
export const shorten = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most).replace(/[\ud800-\udbff]$/, '')}…` : text

/** It is safe to log, whatever keys the input has. */
const describeIssue = (issue: Issue): string =>
  printable(`${[issue.in, ...issue.path].join('.')} ${issue.message}`)

/** Issues in one line. */
export function summarise(issues: Issue[]): string {
  const words = issues.slice(0, 3).map(describeIssue)
  return words.join('; ') + (issues.length > 3 ? `; and ${issues.length - 3} more` : '')
}

/** Receives a value that has been found valid. */
export type OnValid = (value: unknown) => void

/** The validation of one request or URL, which collects its issues. */
export class Validation {
  issues?: Issue[]
  /** The async results that are awaited. None of these promises rejects. */
  pending?: Promise<void>[]
  /** Set if an async refinement, transform or decoder has rejected, which is no fault of the input. */
  rejection?: { readonly reason: unknown }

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
   * Validates and decodes a serialized value.
   *
   * @param textIssues for a value that was read from text: the issues that reading it has found
   */
  receive(
    part: Issue['in'],
    validator: SchemaValidator,
    wire: unknown,
    onValid: OnValid,
    textIssues?: SchemaIssue[],
  ): void {
    this.settle(part, validateValue(validator, wire, this.limits.issues, textIssues), onValid)
  }

  /** Adds a result's issues, or passes its value to `onValid`. */
  settle(part: Issue['in'], result: MaybeAsync, onValid: OnValid): void {
    if (result instanceof Promise) {
      const settled = result.then(
        (awaited) => this.settle(part, awaited, onValid),
        (reason) => void (this.rejection ??= { reason }),
      )
      this.pending = [...(this.pending ?? []), settled]
    } else if (!result.issues) onValid(result.value)
    else if (result.issues.length) this.addAll(part, result.issues)
    else this.add(part, [], 'is not valid')
  }

  /** The error for the issues so far, if there are any. */
  error(): RouteError | undefined {
    const { route, issues } = this
    return (
      issues && new RouteError('INVALID_REQUEST', summarise(issues), { route, issues, status: 400 })
    )
  }

  /** Ends a validation that cannot wait for async results. */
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
