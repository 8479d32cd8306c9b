import { internalsOf, type Route } from '../contract/route.js'
import { DOTS_MESSAGE, hasDots } from '../pattern/dot-segments.js'
import { BROKEN_MESSAGE, isBroken } from '../pattern/percent.js'
import type { Issue } from '../route-error.js'
import type { SchemaValidator, ValidatorOf } from '../schema/validation/schema-validator.js'
import { standardOf } from '../schema/libraries/standard.js'
import { withKeywords } from '../schema/libraries/typebox.js'
import { converts } from '../schema/plan/converts.js'
import { planFor } from '../schema/plan/plan-for.js'
import { fieldsOf, type Schema, type Shape } from '../schema/shape.js'
import { nestFields, splitPairs, type Fields, type Pair } from './fields.js'
import { FieldReader } from './read-fields.js'
import type { Validation } from './validation.js'
import { readSingly, singleParamsOf, type SingleParam } from './single-params.js'

type Values = Record<string, unknown>

/**
 * Reads fields by a schema, or as text where there is none, and hands the result to `onValid` if it is
 * valid.
 */
export function readFields(
  part: Issue['in'],
  validator: SchemaValidator | undefined,
  fields: Fields,
  validation: Validation,
  onValid: (value: unknown) => void,
): void {
  const reader = new FieldReader(validation.limits, validator?.planValidator, part === 'body')
  const wire = reader.read(validator?.plan ?? planFor([]), fields)
  const { issues, needsFilter } = reader
  if (!validator) return issues.length ? validation.addAll(part, issues) : onValid(wire)
  const { plan, planValidator } = validator
  const isDone =
    !issues.length && !needsFilter && !converts(plan) && planValidator?.accepts(plan, wire)
  if (isDone) onValid(wire)
  else validation.receive(part, validator, wire, onValid, issues)
}

/** The pattern decides which params may be absent, whatever a TypeBox schema says. */
function withOptional(schema: Schema, optional: string[]): Schema {
  if (!optional.length || standardOf(schema)) return schema
  const { required, allOf } = schema as Shape
  return withKeywords(schema, {
    ...(required && { required: required.filter((name) => !optional.includes(name)) }),
    ...(allOf && { allOf: allOf.map((member) => withOptional(member, optional) as Shape) }),
  })
}

/** Reads the params and the query of one route. Servers and browsers share it. */
export class RouteReader {
  private readonly wildcard?: string
  private readonly paramSchemas: {
    validator: SchemaValidator
    names: string[]
    singles?: SingleParam[]
  }[]
  private readonly queryValidator?: SchemaValidator

  constructor(route: Route, validatorOf: ValidatorOf) {
    const { segments, params } = internalsOf(route)
    const optional = segments.flatMap(({ mark, names }) => (mark === '?' ? names : []))
    this.wildcard = segments.find(({ mark }) => mark === '*')?.names[0]
    // Innermost last, so that its reading of a param that two schemas declare is the one that
    // stays.
    this.paramSchemas = [...params].reverse().map((schema) => {
      const validator = validatorOf(withOptional(schema, optional), true)
      return {
        validator,
        names: Object.keys(fieldsOf(validator.shape)!),
        singles: singleParamsOf(validator),
      }
    })
    this.queryValidator = route.spec.query && validatorOf(route.spec.query, true)
  }

  /** Fills `into` with the params that are named `names` and whose decoded texts are `texts`. */
  params(
    names: readonly string[],
    texts: readonly string[],
    into: Values,
    validation: Validation,
  ): void {
    let sound = true
    for (let index = 0; index < names.length; index++) {
      const name = names[index]
      const text = texts[index]
      const dots = hasDots(text, name === this.wildcard)
      if (dots || isBroken(text)) {
        sound = false
        validation.add('params', [name], dots ? DOTS_MESSAGE : BROKEN_MESSAGE)
      }
      into[name] = text
    }
    if (!sound) return
    for (const { validator, names: declared, singles } of this.paramSchemas) {
      if (singles && readSingly(singles, names, texts, into)) continue
      const fields: Fields = {}
      for (const name of declared) {
        const index = names.indexOf(name)
        if (index >= 0) fields[name] = texts[index]
      }
      readFields('params', validator, fields, validation, (value) => Object.assign(into, value))
    }
  }

  /** Reads a query from its text, without the `?`, or from pairs that are already decoded. */
  query(source: string | Pair[], validation: Validation, onValid: (value: unknown) => void): void {
    if (!source.length && !this.queryValidator) return onValid({})
    const fields = nestFields(
      typeof source === 'string' ? splitPairs(source, validation.limits.queryPairs) : source,
      'query',
      validation,
    )
    if (fields) readFields('query', this.queryValidator, fields, validation, onValid)
  }
}
