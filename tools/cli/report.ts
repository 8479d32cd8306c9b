import type { Change } from '../changes/change.js'

export interface ReportedChange extends Change {
  /** Set if `--accept` matches the change. */
  accepted?: true
}

const HEADINGS = ['Breaking', 'Unsure', 'Accepted', 'Safe']
const MAX_EXAMPLE_LENGTH = 300

const headingOf = ({ level, accepted }: ReportedChange): string =>
  accepted ? 'Accepted' : HEADINGS.find((heading) => heading.toLowerCase() === level)!

function toLines({ code, message, example }: ReportedChange): string[] {
  const line = `    ${message} (${code})`
  if (example === undefined) return [line]
  const text = typeof example === 'string' && example[0] === '/' ? example : JSON.stringify(example)
  const shown =
    text.length > MAX_EXAMPLE_LENGTH
      ? `${text.slice(0, MAX_EXAMPLE_LENGTH)}… (--json has it whole)`
      : text
  return [line, `      example: ${shown}`]
}

function byRoute(changes: ReportedChange[]): string[] {
  const lines = new Map<string, string[]>()
  for (const change of changes) {
    lines.set(change.route, [
      ...(lines.get(change.route) ?? [`  ${change.route}`]),
      ...toLines(change),
    ])
  }
  return [...lines.values()].flat()
}

/** A human-readable report, grouped by level and then by route. */
export function toReport(changes: ReportedChange[]): string {
  const sections = HEADINGS.map((heading) => ({
    heading,
    own: changes.filter((change) => headingOf(change) === heading),
  })).filter(({ own }) => own.length)
  const total = sections
    .map(({ heading, own }) => `${own.length} ${heading.toLowerCase()}`)
    .join(', ')
  const lines = sections.flatMap(({ heading, own }) => [heading, ...byRoute(own), ''])
  return [...lines, total || 'No changes', ''].join('\n')
}
