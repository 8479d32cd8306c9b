import type { Schema } from '../shape.js'
import { arktypeTraits } from './arktype.js'
import { compareSides, standardOf, type Traits, type Standard } from './standard.js'
import { valibotAdvice, valibotTraits } from './valibot.js'
import { zodAdvice, zodTraits } from './zod.js'

/** What a side that checks values needs to know of a Standard Schema library, beside its shapes. */
export interface Library {
  /** Whether its parse leaves out undeclared properties, so that a reader need not. */
  readonly strips: boolean
  traitsOf(standard: Standard): Traits
  /** What to do about a schema of it that gives no JSON Schema. */
  advise(schema: Schema): string
}

const UNKNOWN: Library = {
  strips: false,
  traitsOf: (standard) => ({ ...compareSides(standard, {}), stripsMore: true }),
  advise: () => 'it must implement Standard JSON Schema',
}

export function libraryOf({ vendor }: Standard): Library {
  if (vendor === 'zod') return { strips: true, traitsOf: zodTraits, advise: zodAdvice }
  if (vendor === 'valibot') return { strips: true, traitsOf: valibotTraits, advise: valibotAdvice }
  return vendor === 'arktype' ? { ...UNKNOWN, traitsOf: arktypeTraits } : UNKNOWN
}

const traits = new WeakMap<Schema, Traits>()

/** The habits of a Standard Schema. */
export function traitsOf(schema: Schema): Traits {
  const standard = standardOf(schema)!
  if (!traits.has(schema)) traits.set(schema, libraryOf(standard).traitsOf(standard))
  return traits.get(schema)!
}
