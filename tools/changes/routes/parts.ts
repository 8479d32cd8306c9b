// The schemas of a route's parts, normalized so that two versions can be compared.

import { fieldKeysOf, renameFields, type Schema } from '../../../shared/schema/index.js'
import type { SavedSchema } from '../../../shared/snapshot/snapshot.js'
import type { RouteVariant, SavedEntry } from './contract-version.js'

export const NO_FIELDS: Schema = { type: 'object', properties: {} }

export const headersOf = ({ restore }: SavedEntry, saved: SavedSchema | undefined): Schema =>
  saved ? renameFields(restore(saved), (name) => name.toLowerCase()) : NO_FIELDS

export const queryOf = ({ saved, restore }: SavedEntry): Schema =>
  saved.query ? restore(saved.query) : NO_FIELDS

/** A variant's params schema, renamed by position to `names`. Undeclared params are strings. */
export function paramsOf({ item, names: own, segments }: RouteVariant, names = own): Schema {
  const { saved, restore } = item
  const declared = saved.params
    ? renameFields(restore(saved.params), (name) => names[own.indexOf(name)])
    : NO_FIELDS
  const declaredNames = fieldKeysOf(declared)
  const properties = names.map((name, index) => {
    const mayBeEmpty = index === names.length - 1 && segments.at(-1)!.mark === '*'
    const type = declaredNames.includes(name) ? undefined : 'string'
    return [name, { type, minLength: mayBeEmpty ? 0 : 1 }]
  })
  return { allOf: [declared, { properties: Object.fromEntries(properties), required: names }] }
}
