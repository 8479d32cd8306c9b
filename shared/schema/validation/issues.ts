import type { Issue } from '../../route-error.js'

/** An issue, before it is known which part of a request it is in. */
export type SchemaIssue = Omit<Issue, 'in'>

/** A valid value, or else some issues. */
export interface ValidationResult {
  readonly value?: unknown
  readonly issues?: SchemaIssue[]
}

/** Some issues, and those of some others that are not at or below their paths. */
export function joinIssues(first: SchemaIssue[], others: SchemaIssue[]): SchemaIssue[] {
  const isBelow = ({ path }: SchemaIssue, outer: SchemaIssue): boolean =>
    outer.path.every((key, index) => key === path[index])
  return [...first, ...others.filter((issue) => !first.some((outer) => isBelow(issue, outer)))]
}
