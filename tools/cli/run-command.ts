import { isDeepStrictEqual, parseArgs } from 'node:util'
import type { Group } from '../../shared/contract/define-contract.js'
import { printable } from '../../shared/printable.js'
import type { Snapshot } from '../../shared/snapshot/snapshot.js'
import { findChanges } from '../changes/compare-contracts.js'
import { toSnapshot } from '../changes/save/to-snapshot.js'
import { loadContract } from './load-contract.js'
import { toReport } from './report.js'
import { toSubject, type ReportedFinding } from './shared-changes.js'
import { readSnapshot, toText, writeAtomically } from './snapshot-files.js'

const HELP = `Usage:
  route-contract snapshot <contract> [--out <file>] [--check]
  route-contract check <contract> --against <file> [--accept <route>]... [--strict] [--json]

snapshot saves a contract as JSON.
  --out <file>       Where to write it. Default: the standard output.
  --check            Write nothing, and exit with 1 if that file is stale.

check lists the changes since a snapshot, and exits with 1 if one is breaking.
  --against <file>   The snapshot of the old contract.
  --accept <route>   Let a route's changes pass, or with <route>:<CODE> those of one code.
                     schema:<name>, as the report prints it, stands for a shared schema.
  --strict           Exit with 1 for an unsure change too.
  --json             Print the changes as JSON.

Both take:
  --export <name>    The contract's export. Default: "contract", or else the default export.
  -h, --help

<contract> is a JavaScript or a TypeScript file. TypeScript needs the package jiti.
Bad input exits with 2.
`

const FLAG = { type: 'boolean' } as const
const TEXT = { type: 'string' } as const
const OPTIONS = {
  out: TEXT,
  check: FLAG,
  against: TEXT,
  accept: { ...TEXT, multiple: true },
  strict: FLAG,
  json: FLAG,
  export: TEXT,
  help: { ...FLAG, short: 'h' },
} as const

const OWN_OPTIONS: Record<string, string[]> = {
  snapshot: ['out', 'check', 'export', 'json'],
  check: ['against', 'accept', 'strict', 'json', 'export'],
}

type Values = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values']

/** How the command ends. */
interface Outcome {
  code: 0 | 1 | 2
  output?: string
  /** Lines for the standard error. */
  notes?: string[]
}

/** JSON leaves some control characters as they are. Escaped, they parse to the same value. */
const printableJson = (json: string): string =>
  json.replace(/[^\n]+/g, (line) => printable(line, Infinity))

async function saveSnapshot(snapshot: Snapshot, { out, check }: Values): Promise<Outcome> {
  const text = toText(snapshot)
  if (check) {
    if (!out) throw Error('--check needs --out, the file to compare')
    const isFresh = isDeepStrictEqual(await readSnapshot(out), snapshot)
    return isFresh
      ? { code: 0 }
      : { code: 1, notes: [`${out} is stale; run the same command without --check`] }
  }
  const notes = Object.entries(snapshot.routes).flatMap(([name, { codecs }]) =>
    codecs
      ? `${name} has a codec at ${codecs.join(', ')}, so a client from this snapshot cannot use it`
      : [],
  )
  if (!out) return { code: 0, output: printableJson(text), notes }
  await writeAtomically(out, text)
  return { code: 0, notes }
}

async function checkChanges(
  contract: Group,
  { against, accept = [], strict, json }: Values,
): Promise<Outcome> {
  const unused = new Set(accept)
  const findings = findChanges(await readSnapshot(against!), contract).map(
    (finding): ReportedFinding => {
      const { route, code, level } = finding.change
      const names = [route, ...finding.schemas.map(({ name }) => toSubject(name))]
        .flatMap((subject) => [subject, `${subject}:${code}`])
        .filter((name) => level !== 'safe' && accept.includes(name))
      for (const name of names) unused.delete(name)
      return { ...finding, isAccepted: names.length > 0 }
    },
  )
  const fails = findings.some(
    ({ change: { level }, isAccepted }) =>
      !isAccepted && (level === 'breaking' || (strict && level === 'unsure')),
  )
  const changes = findings.map(({ change, isAccepted }) =>
    isAccepted ? { ...change, accepted: true } : change,
  )
  return {
    code: fails ? 1 : 0,
    output: json ? printableJson(`${JSON.stringify(changes, null, 2)}\n`) : toReport(findings),
    notes: [...unused].map((name) => `--accept ${name} matches no breaking or unsure change`),
  }
}

async function run(args: string[]): Promise<Outcome> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true })
  if (values.help) return { code: 0, output: HELP }
  const [command = '', path, extra] = positionals
  if (!Object.hasOwn(OWN_OPTIONS, command)) {
    throw Error(
      `the command is "snapshot" or "check"${command && `, not "${command}"`}; see --help`,
    )
  }
  const unknownOption = Object.keys(values).find((name) => !OWN_OPTIONS[command].includes(name))
  if (unknownOption) throw Error(`${command} does not take --${unknownOption}; see --help`)
  if (!path || extra) throw Error(`${command} takes one contract file; see --help`)
  if (command === 'check' && !values.against) {
    throw Error('check needs --against, the snapshot to compare with')
  }
  if (values.out && /\.[cm]?[jt]sx?$/.test(values.out)) {
    throw Error(`--out would write JSON over the source file ${values.out}`)
  }
  const contract = await loadContract(path, values.export)
  return command === 'check'
    ? checkChanges(contract, values)
    : saveSnapshot(toSnapshot(contract), values)
}

/** Runs the command. Any error is treated as bad input: one line of output, and exit code 2. */
export async function runCommand(args: string[]): Promise<Outcome> {
  try {
    return await run(args)
  } catch (error) {
    return { code: 2, notes: [(error as Error).message.replace(/\s*[\r\n]\s*/g, ' ').trim()] }
  }
}
