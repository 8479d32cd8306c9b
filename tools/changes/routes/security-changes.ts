import type { Scheme } from '../../../shared/contract/security.js'
import type { SavedRoute } from '../../../shared/snapshot/snapshot.js'
import { breaking, safe, unsure, type RouteChange } from '../change.js'

type Named = NonNullable<SavedRoute['security']>
type Saved = Named[string]

function describeScheme(scheme: Scheme): string {
  if (scheme.type !== 'apiKey') {
    return `${scheme.type === 'basic' ? 'basic' : scheme.scheme.toLowerCase()} authorization`
  }
  return scheme.cookie
    ? `the cookie ${scheme.cookie}`
    : `the header ${scheme.header!.toLowerCase()}`
}

/** The schemes that `one` has and `other` lacks. */
const schemesOnlyIn = (one: Saved, other: Saved): string[] =>
  one.schemes
    .map(describeScheme)
    .filter((description) => !other.schemes.map(describeScheme).includes(description))

function compareOne(name: string, old: Saved, now: Saved): RouteChange[] {
  const lost = schemesOnlyIn(old, now)
  if (lost.length) {
    return [breaking('SECURITY_CHANGED', `security.${name} no longer takes ${lost.join(' or ')}`)]
  }
  if (old.optional && !now.optional) {
    return [breaking('SECURITY_CHANGED', `security.${name} is now required`)]
  }
  const isWider = schemesOnlyIn(now, old).length > 0 || !old.optional !== !now.optional
  return isWider ? [safe('SECURITY_CHANGED', `security.${name} lets more callers in`)] : []
}

/** What has changed in who may call a route. */
export function compareSecurity(old: Named = {}, now: Named = {}): RouteChange[] {
  const removed = Object.keys(old).filter((name) => !Object.hasOwn(now, name))
  const changes = Object.entries(now).flatMap(([name, saved]): RouteChange[] => {
    if (Object.hasOwn(old, name)) return compareOne(name, old[name], saved)
    const before = removed.findIndex((other) =>
      compareOne(name, old[other], saved).every(({ level }) => level === 'safe'),
    )
    if (before >= 0) {
      return [
        unsure(
          'SECURITY_CHANGED',
          `security.${removed.splice(before, 1)} is now ${name}, whose verifier may refuse the same callers`,
        ),
      ]
    }
    return [
      (saved.optional ? safe : breaking)('SECURITY_CHANGED', `security.${name} has been added`),
    ]
  })
  return [
    ...changes,
    ...removed.map((name) => safe('SECURITY_CHANGED', `security.${name} has been removed`)),
  ]
}
