import { libraryOf } from '../libraries/library-of.js'
import { shapeOf } from '../libraries/shape-of.js'
import { standardOf, type Standard } from '../libraries/standard.js'
import type { WalkOptions } from '../convert/context.js'
import { planOf } from '../plan/plan-for.js'
import type { Plan } from '../plan/plan.js'
import type { Schema, Shape } from '../shape.js'
import { PlanValidator, type Compile } from './plan-validator.js'

/** A schema, with what judges its values on one side. */
export interface SchemaValidator {
  readonly shape: Shape
  readonly plan: Plan
  /** A Standard Schema library judges its own values. */
  readonly standard: Standard | undefined
  /** The validator judges the rest. */
  readonly planValidator: PlanValidator | undefined
  /** How a value that has come in is decoded. */
  readonly options: WalkOptions
}

export type ValidatorOf = (schema: Schema, receiving: boolean) => SchemaValidator

function createSchemaValidator(schema: Schema, validator: PlanValidator): SchemaValidator {
  const standard = standardOf(schema)
  const planValidator = standard ? undefined : validator
  const filter = standard && libraryOf(standard).strips ? undefined : 'request'
  return {
    shape: shapeOf(schema),
    plan: planOf(schema),
    standard,
    planValidator,
    options: { filter, defaults: !standard, planValidator },
  }
}

/** Gives one checker for each schema and direction, however many routes share the schema. */
export function createValidators(compile: Compile): ValidatorOf {
  const strict = new PlanValidator(compile)
  const sides = [strict, new PlanValidator(compile, strict)].map((validator) => ({
    validator,
    known: new WeakMap<Schema, SchemaValidator>(),
  }))
  return (schema, receiving) => {
    const { validator, known } = sides[+receiving]
    if (!known.has(schema)) known.set(schema, createSchemaValidator(schema, validator))
    return known.get(schema)!
  }
}
