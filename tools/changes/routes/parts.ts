// The schemas of a route's parts, normalized so that two versions can be compared.

import { shapeOf } from '../../../shared/schema/libraries/shape-of.js'
import { gather, type Shape } from '../../../shared/schema/shape.js'
import type { SavedSchema } from '../../../shared/snapshot/snapshot.js'
import type { RouteVariant, SavedEntry } from './contract-version.js'

export const NO_FIELDS: Shape = { type: 'object', properties: {} }

/** An object schema with a saved schema's fields, renamed. A field with no new name is dropped. */
function withFields(
  { restore }: SavedEntry,
  saved: SavedSchema | undefined,
  rename: (name: string) => string | undefined,
): Shape {
  if (!saved) return NO_FIELDS
  const root = restore(saved)
  const parts = gather([shapeOf(root)])
  const properties: Record<string, Shape> = {}
  for (const [name, field] of parts.flatMap((part) => Object.entries(part.properties ?? {}))) {
    const key = rename(name)
    const source = field['~source'] ?? field
    if (key) {
      properties[key] = Object.hasOwn(properties, key)
        ? { allOf: [properties[key], source] }
        : source
    }
  }
  const count = (mark: string): number | undefined =>
    parts.reduce((sum, part) => sum + Number(part[mark] ?? 0), 0) || undefined
  const required = parts
    .flatMap((part) => part.required ?? [])
    .flatMap((name) => rename(name) ?? [])
  return {
    ...NO_FIELDS,
    properties,
    required,
    $defs: root.$defs,
    'x-codec': count('x-codec'),
    'x-refinements': count('x-refinements'),
    'x-rules': parts.flatMap((part) => part['x-rules'] ?? []),
  }
}

export const headersOf = (entry: SavedEntry, saved: SavedSchema | undefined): Shape =>
  withFields(entry, saved, (name) => name.toLowerCase())

export const queryOf = ({ saved, restore }: SavedEntry): Shape =>
  saved.query ? restore(saved.query) : NO_FIELDS

/** A variant's params schema, renamed by position to `names`. Undeclared params are strings. */
export function paramsOf({ item, names: own, segments }: RouteVariant, names = own): Shape {
  const declared = withFields(item, item.saved.params, (name) => names[own.indexOf(name)])
  const properties = names.map((name, index) => {
    const field = Object.hasOwn(declared.properties!, name)
      ? declared.properties![name]
      : { type: 'string' }
    const mayBeEmpty = index === names.length - 1 && segments.at(-1)!.mark === '*'
    return [
      name,
      {
        ...field,
        default: undefined,
        minLength: Math.max(Number(field.minLength ?? 0), mayBeEmpty ? 0 : 1),
      },
    ]
  })
  return { ...declared, properties: Object.fromEntries(properties), required: names }
}
