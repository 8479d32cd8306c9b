import { asContract, listRoutes, type Group } from '../../shared/contract/define-contract.js'
import type { Snapshot } from '../../shared/snapshot/snapshot.js'
import { breaking, safe, type Change, type RouteChange } from './change.js'
import { checkSnapshot } from './check-snapshot.js'
import { changedSchemasOf, type ChangedSchema } from './routes/changed-schemas.js'
import { ContractVersion, keyOf, type RouteVariant } from './routes/contract-version.js'
import { ifValid, sampleUrl } from './routes/example-urls.js'
import { compareRequests, type RoutePair } from './routes/request-changes.js'
import { compareResponses } from './routes/response-changes.js'
import { SchemaChanges } from './routes/schema-changes.js'
import { compareSecurity } from './routes/security-changes.js'
import { findTaken } from './routes/taken-urls.js'
import { createUnchangedTest } from './routes/unchanged.js'
import { toSnapshot } from './save/to-snapshot.js'

const LEVELS = ['breaking', 'unsure', 'safe']

/** A change, with what the command needs to find the same one in other routes. */
export interface Finding {
  readonly change: Change
  /** The schemas that it lies in, innermost first. */
  readonly schemas: ChangedSchema[]
  /** What has happened there: its message, less the location. */
  readonly text: string
}

/** A numeric `version` identifies a snapshot, since no value in a contract is a number. */
function toVersion(given: object): ContractVersion {
  if (typeof (given as Partial<Snapshot> | undefined)?.version !== 'number') {
    return new ContractVersion(toSnapshot(given as Group), listRoutes(asContract(given as Group)))
  }
  checkSnapshot(given)
  return new ContractVersion(given)
}

function describe({ item: { method, route }, segments }: RouteVariant): string {
  const isShortened = route.path.includes('?') && !segments.some(({ mark }) => mark === '?')
  return `${method} ${route.path}${isShortened ? ' without its optional params' : ''}`
}

function comparePair(pair: RoutePair): RouteChange[] {
  const [old, now] = [pair.old.item, pair.now.item]
  return [
    ...compareRequests(pair),
    ...compareSecurity(old.saved.security, now.saved.security),
    ...compareResponses(pair),
  ]
}

/** Removes duplicates, and sorts the breaking changes first. */
function toList(findings: Finding[]): Finding[] {
  const byText = new Map<string, Finding>()
  for (const finding of findings) {
    const { route, level, message } = finding.change
    const text = `${route} ${level} ${message}`
    if (byText.get(text)?.change.example === undefined) byText.set(text, finding)
  }
  return LEVELS.flatMap((level) =>
    [...byText.values()].filter(({ change }) => change.level === level),
  )
}

/**
 * What has changed between two contracts, the breaking changes first. Each side is a contract or a
 * snapshot. Routes are paired by method and shape, and not by name.
 *
 * @throws RouteError `INVALID_SNAPSHOT`, or as `toSnapshot` does.
 * @example
 * const breaks = compareContracts(snapshot, contract).filter(({ level }) => level === 'breaking')
 */
export function compareContracts(oldContract: object, newContract: object): Change[] {
  return findChanges(oldContract, newContract).map(({ change }) => change)
}

/** As `compareContracts`, with where each change lies. */
export function findChanges(oldContract: object, newContract: object): Finding[] {
  const [before, after] = [oldContract, newContract].map(toVersion)
  const isUnchanged = createUnchangedTest(before.snapshot, after.snapshot)
  const schemas = new SchemaChanges()
  const added = [...after.variants.values()].filter(
    (variant) => !before.variants.has(keyOf(variant)),
  )

  function changesFor(old: RouteVariant): RouteChange[] {
    const now = after.counterpartOf(old)
    if (!now) {
      const example = ifValid(before, old, sampleUrl(old))
      return [breaking('ROUTE_REMOVED', `${describe(old)} has been removed`, example)]
    }
    return [
      ...added.flatMap(
        (variant) => (variant !== now && findTaken(before, after, old, variant)) || [],
      ),
      ...(isUnchanged(old.item.saved, now.item.saved)
        ? []
        : comparePair({ before, after, old, now, schemas, isUnchanged })),
      ...(old.item.name === now.item.name
        ? []
        : [safe('ROUTE_RENAMED', `its name is now ${now.item.name}`)]),
    ]
  }

  function withRoute(
    { item }: RouteVariant,
    { level, code, origin, ...rest }: RouteChange,
  ): Finding {
    const change = { level, code, route: item.name, ...rest }
    return {
      change,
      schemas: origin ? changedSchemasOf(before.snapshot, after.snapshot, change, origin) : [],
      text: origin?.text ?? change.message,
    }
  }

  return toList([
    ...[...before.variants.values()].flatMap((old) =>
      changesFor(old).map((change) => withRoute(old, change)),
    ),
    ...added.map((variant) =>
      withRoute(variant, safe('ROUTE_ADDED', `${describe(variant)} has been added`)),
    ),
  ])
}
