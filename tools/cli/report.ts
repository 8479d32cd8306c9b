import { printable } from '../../shared/printable.js'
import { routesOf, toEntries, type Entry, type ReportedFinding } from './shared-changes.js'

const HEADINGS = ['Breaking', 'Unsure', 'Accepted', 'Safe']
const MAX_NAME_LENGTH = 200
const MAX_EXAMPLE_LENGTH = 300
const WIDTH = 100

const headingOf = ({ change, isAccepted }: ReportedFinding): string =>
  isAccepted ? 'Accepted' : HEADINGS.find((heading) => heading.toLowerCase() === change.level)!

const showName = (name: string): string => printable(name, MAX_NAME_LENGTH)

function showExample(example: unknown): string {
  const text = typeof example === 'string' && example[0] === '/' ? example : JSON.stringify(example)
  const shown = printable(text, MAX_EXAMPLE_LENGTH)
  return shown.length > MAX_EXAMPLE_LENGTH ? `${shown} (--json has it whole)` : shown
}

function listRoutes(routes: string[]): string[] {
  const lines = [`      in ${routes.length} routes:`]
  for (const word of routes.map(
    (name, index) => showName(name) + (index + 1 in routes ? ',' : ''),
  )) {
    if (lines.at(-1)!.length + word.length < WIDTH) lines[lines.length - 1] += ` ${word}`
    else lines.push(`        ${word}`)
  }
  return lines
}

function toLines(entry: Entry): string[] {
  const changes = entry.findings.map(({ change }) => change)
  const example = changes.find((change) => change.example !== undefined)?.example
  const routes = routesOf(entry)
  return [
    `    ${printable(entry.message)} (${changes[0].code})`,
    ...(example === undefined ? [] : [`      example: ${showExample(example)}`]),
    ...(routes.length > 1 ? listRoutes(routes) : []),
  ]
}

function bySubject(entries: Entry[], mayAccept: boolean): string[] {
  const lines = new Map<string, string[]>()
  for (const entry of entries) {
    const name = showName(entry.subject)
    const hint = mayAccept && routesOf(entry).length > 1 ? ` (--accept ${name} lets it pass)` : ''
    if (!lines.has(entry.subject)) lines.set(entry.subject, [`  ${name}${hint}`])
    lines.get(entry.subject)!.push(...toLines(entry))
  }
  return [...lines.values()].flat()
}

/** A human-readable report, grouped by level and then by route or by shared schema. */
export function toReport(findings: ReportedFinding[]): string {
  const sections = HEADINGS.map((heading) => ({
    heading,
    entries: toEntries(findings.filter((finding) => headingOf(finding) === heading)),
  })).filter(({ entries }) => entries.length)
  const total = sections
    .map(({ heading, entries }) => `${entries.length} ${heading.toLowerCase()}`)
    .join(', ')
  const lines = sections.flatMap(({ heading, entries }) => [
    heading,
    ...bySubject(entries, heading === 'Breaking' || heading === 'Unsure'),
    '',
  ])
  return [...lines, total || 'No changes', ''].join('\n')
}
