import type { Group } from '../../shared/contract/define-contract.js'
import type { Snapshot } from '../../shared/snapshot/snapshot.js'
import { breaking, safe, type Change, type RouteChange } from './change.js'
import { checkSnapshot } from './check-snapshot.js'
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

/** A numeric `version` identifies a snapshot, since no value in a contract is a number. */
function asSnapshot(given: object): Snapshot {
  if (typeof (given as Partial<Snapshot> | undefined)?.version !== 'number') {
    return toSnapshot(given as Group)
  }
  checkSnapshot(given)
  return given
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
function toList(changes: Change[]): Change[] {
  const byText = new Map<string, Change>()
  for (const change of changes) {
    const text = `${change.route} ${change.level} ${change.message}`
    if (byText.get(text)?.example === undefined) byText.set(text, change)
  }
  return LEVELS.flatMap((level) => [...byText.values()].filter((change) => change.level === level))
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
  const [before, after] = [oldContract, newContract].map(
    (given) => new ContractVersion(asSnapshot(given)),
  )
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

  const withRoute = ({ item }: RouteVariant, { level, code, ...rest }: RouteChange): Change => ({
    level,
    code,
    route: item.name,
    ...rest,
  })
  return toList([
    ...[...before.variants.values()].flatMap((old) =>
      changesFor(old).map((change) => withRoute(old, change)),
    ),
    ...added.map((variant) =>
      withRoute(variant, safe('ROUTE_ADDED', `${describe(variant)} has been added`)),
    ),
  ])
}
