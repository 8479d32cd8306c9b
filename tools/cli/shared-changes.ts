import type { Finding } from '../changes/compare-contracts.js'

export interface ReportedFinding extends Finding {
  /** Whether `--accept` matches the change. */
  readonly isAccepted: boolean
}

/** One entry of the report: a route's change, or a schema's, with each route that it affects. */
export interface Entry {
  /** The name of the route or the schema, as `--accept` takes it. */
  readonly subject: string
  readonly message: string
  readonly findings: ReportedFinding[]
}

/** The prefix keeps a schema's name apart from a route's. */
export const toSubject = (schemaName: string): string => `schema:${schemaName}`

export const routesOf = ({ findings }: Entry): string[] => [
  ...new Set(findings.map(({ change }) => change.route)),
]

/** Joins the findings that one change to a shared schema has caused. */
export function toEntries(findings: ReportedFinding[]): Entry[] {
  const bySchema = new Map<string, Entry>()
  const candidates = findings.map((finding) =>
    finding.schemas.map(({ name, path }) => {
      const message = `${path.join('.')} ${finding.text}`.trim()
      const key = JSON.stringify([name, message, finding.change.code])
      if (!bySchema.has(key)) bySchema.set(key, { subject: toSubject(name), message, findings: [] })
      const entry = bySchema.get(key)!
      entry.findings.push(finding)
      return entry
    }),
  )
  const routeCounts = new Map([...bySchema.values()].map((all) => [all, routesOf(all).length]))
  const entries = new Set<Entry>()
  findings.forEach((finding, index) => {
    const [widest] = candidates[index].sort((a, b) => routeCounts.get(b)! - routeCounts.get(a)!)
    const { route, message } = finding.change
    const isShared = widest && routeCounts.get(widest)! > 1
    entries.add(isShared ? widest : { subject: route, message, findings: [finding] })
  })
  return [...entries]
}
