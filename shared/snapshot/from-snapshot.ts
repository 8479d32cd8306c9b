import { events } from '../bodies/events.js'
import { form } from '../bodies/form.js'
import { multipart } from '../bodies/multipart.js'
import { binary, text } from '../bodies/raw.js'
import { withHeaders } from '../bodies/with-headers.js'
import { defineContract, type Group } from '../contract/define-contract.js'
import { createRoute, type Route, type RouteSpec } from '../contract/route.js'
import type { Schema } from '../schema/index.js'
import { createRestorer, type Restore } from './restore-schema.js'
import {
  checkVersion,
  mapValues,
  type SavedBody,
  type SavedRoute,
  type SavedSchema,
} from './snapshot.js'

function restoreContent(
  { kind, contentType, schema, optional, ids }: SavedBody,
  restore: Restore,
): Schema | null {
  if (kind === 'text') return text(contentType)
  if (kind === 'binary') return binary(contentType)
  if (schema === undefined) return null
  if (kind === 'form') return form(restore(schema))
  if (kind === 'multipart') return multipart(restore(schema))
  // A client only needs to know that there are ids.
  if (kind === 'events') return events(restore(schema), { id: ids ? String : undefined })
  return optional ? { ...restore(schema), '~optional': true } : restore(schema)
}

/** Restores a route from a snapshot. `~snapshot` lists the fields that have lost a codec. */
export function restoreRoute(name: string, saved: SavedRoute, restore: Restore): Route {
  const schemaOf = (schema: SavedSchema | undefined): Schema | undefined =>
    schema ? restore(schema) : undefined
  function bodyOf(body: SavedBody): Schema | null {
    const content = restoreContent(body, restore)
    return body.headers ? withHeaders(content, restore(body.headers)) : content
  }
  const spec = {
    params: schemaOf(saved.params),
    query: schemaOf(saved.query),
    headers: schemaOf(saved.headers),
    body: saved.body && bodyOf(saved.body),
    responses: mapValues(saved.responses ?? {}, bodyOf),
    security: mapValues(saved.security ?? {}, ({ schemes, optional }) => ({
      schemes,
      isOptional: !!optional,
    })),
    hash: saved.hash,
    state: schemaOf(saved.state),
    '~snapshot': saved.codecs ?? [],
  }
  // The cast is safe: the missing `Security` methods are used only to define a contract.
  return createRoute({
    method: saved.method,
    path: saved.path,
    name,
    spec: spec as unknown as RouteSpec,
    groups: [],
  })
}

/**
 * Makes a contract for `href` and the client from a snapshot, so that a bundle needs no schema
 * library. It has lost its refinements, so servers and the matcher reject it, and a route that had
 * a codec throws when it is used.
 *
 * @typeParam Routes the type of the contract that the snapshot was made from
 * @throws RouteError `INVALID_SNAPSHOT`
 * @example
 * import type { contract } from './contract.js'
 * const api = createClient(fromSnapshot<typeof contract>(snapshot))
 */
export function fromSnapshot<Routes extends Group = Group>(snapshot: object): Routes
export function fromSnapshot(snapshot: object): Group {
  checkVersion(snapshot)
  const restore = createRestorer(snapshot)
  const root = Object.create(null)
  for (const [name, saved] of Object.entries(snapshot.routes)) {
    const keys = name.split('.')
    const last = keys.pop()!
    const group = keys.reduce((outer, key) => (outer[key] ??= Object.create(null)), root)
    group[last] = restoreRoute(name, saved, restore)
  }
  return defineContract(root as Group)
}
