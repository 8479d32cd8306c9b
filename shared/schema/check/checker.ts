import { libraryOf } from '../libraries/library-of.js'
import { shapeOf } from '../libraries/shape-of.js'
import { standardOf, type Standard } from '../libraries/standard.js'
import type { Way } from '../plan/pass.js'
import { planOf } from '../plan/plan-for.js'
import type { Plan } from '../plan/plan.js'
import type { Schema, Shape } from '../shape.js'
import { Validator, type Compile } from './validator.js'

/** A schema, with what judges its values on one side. */
export interface Checker {
  readonly shape: Shape
  readonly plan: Plan
  /** A Standard Schema library judges its own values. */
  readonly standard: Standard | undefined
  /** The validator judges the rest. */
  readonly judge: Validator | undefined
  /** How a value that has come in is decoded. */
  readonly way: Way
}

export type CheckerOf = (schema: Schema, receiving: boolean) => Checker

function createChecker(schema: Schema, validator: Validator): Checker {
  const standard = standardOf(schema)
  const judge = standard ? undefined : validator
  const filter = standard && libraryOf(standard).strips ? undefined : 'request'
  return {
    shape: shapeOf(schema),
    plan: planOf(schema),
    standard,
    judge,
    way: { filter, defaults: !standard, judge },
  }
}

/** Gives one checker for each schema and direction, however many routes share the schema. */
export function createCheckers(compile: Compile): CheckerOf {
  const strict = new Validator(compile)
  const sides = [strict, new Validator(compile, strict)].map((validator) => ({
    validator,
    checkers: new WeakMap<Schema, Checker>(),
  }))
  return (schema, receiving) => {
    const { validator, checkers } = sides[+receiving]
    if (!checkers.has(schema)) checkers.set(schema, createChecker(schema, validator))
    return checkers.get(schema)!
  }
}
