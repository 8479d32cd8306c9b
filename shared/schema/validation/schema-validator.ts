import type { WalkOptions } from '../convert/context.js'
import { libraryOf } from '../libraries/library-of.js'
import { standardOf, type Parse } from '../libraries/standard.js'
import { planOf } from '../plan/plan-for.js'
import type { Plan } from '../plan/plan.js'
import type { Schema } from '../shape.js'
import { createParser } from './parse-with-library.js'
import { PlanValidator, type Compile } from './plan-validator.js'

/** A schema, with what validates its values in one direction. */
export interface SchemaValidator {
  readonly plan: Plan
  /** For a Standard Schema: its library's parse, which has the last word. */
  readonly parse: Parse | undefined
  /** Validates by the plan. For a Standard Schema it knows only what JSON Schema shows. */
  readonly planValidator: PlanValidator
  /** How a received value is decoded. */
  readonly options: WalkOptions
}

export type ValidatorOf = (schema: Schema, receiving: boolean) => SchemaValidator

/** How a response is filtered and encoded. */
export const responseOptionsOf = ({ options }: SchemaValidator): WalkOptions => ({
  filter: 'response',
  validator: options.validator,
})

function createSchemaValidator(schema: Schema, planValidator: PlanValidator): SchemaValidator {
  const standard = standardOf(schema)
  const plan = planOf(schema)
  if (!standard) {
    const options = { filter: 'request', fill: 'defaults', validator: planValidator } as const
    return { plan, parse: undefined, planValidator, options }
  }
  let parser: Parse | undefined
  return {
    plan,
    parse: (value) => (parser ??= createParser(schema, planValidator.receiving))(value),
    planValidator,
    options: { filter: libraryOf(standard).strips ? undefined : 'request', fill: 'undefined' },
  }
}

/** Returns one validator for each schema and direction, however many routes share the schema. */
export function createValidators(compile: Compile): ValidatorOf {
  const strict = new PlanValidator(compile)
  const sides = [strict, new PlanValidator(compile, strict)].map((planValidator) => ({
    planValidator,
    known: new WeakMap<Schema, SchemaValidator>(),
  }))
  return (schema, receiving) => {
    const { planValidator, known } = sides[+receiving]
    if (!known.has(schema)) known.set(schema, createSchemaValidator(schema, planValidator))
    return known.get(schema)!
  }
}
