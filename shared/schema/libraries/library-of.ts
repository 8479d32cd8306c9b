import type { Schema } from '../shape.js'
import { arktypeHabits } from './arktype.js'
import { compareSides, standardOf, type Habits, type Standard } from './standard.js'
import { valibotAdvice, valibotHabits } from './valibot.js'
import { zodAdvice, zodHabits } from './zod.js'

/** What a side that checks values needs to know of a Standard Schema library, beside its shapes. */
export interface Library {
  /** Whether its parse leaves out undeclared properties, so that a reader need not. */
  readonly strips: boolean
  habitsOf(standard: Standard): Habits
  /** What to do about a schema of it that gives no JSON Schema. */
  advise(schema: Schema): string
}

const UNKNOWN: Library = {
  strips: false,
  habitsOf: (standard) => ({ ...compareSides(standard, {}), stripsMore: true }),
  advise: () => 'it must implement Standard JSON Schema',
}

export function libraryOf({ vendor }: Standard): Library {
  if (vendor === 'zod') return { strips: true, habitsOf: zodHabits, advise: zodAdvice }
  if (vendor === 'valibot') return { strips: true, habitsOf: valibotHabits, advise: valibotAdvice }
  return vendor === 'arktype' ? { ...UNKNOWN, habitsOf: arktypeHabits } : UNKNOWN
}

const habits = new WeakMap<Schema, Habits>()

/** The habits of a Standard Schema. */
export function habitsOf(schema: Schema): Habits {
  const standard = standardOf(schema)!
  if (!habits.has(schema)) habits.set(schema, libraryOf(standard).habitsOf(standard))
  return habits.get(schema)!
}
