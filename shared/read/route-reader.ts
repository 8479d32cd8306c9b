import { internalsOf, type Route } from '../contract/route.js'
import { DOTS_MESSAGE, hasDots } from '../pattern/dot-segments.js'
import { BROKEN_MESSAGE, isBroken } from '../pattern/percent.js'
import type { Issue } from '../route-error.js'
import { converts, fieldKeysOf, planFor, withOptionalKeys } from '../schema/index.js'
import type { SchemaValidator, ValidatorOf } from '../schema/validation.js'
import { nestFields, splitPairs, type Fields, type Pair } from './fields.js'
import { FieldReader } from './read-fields.js'
import { readSingly, singleParamsOf, type SingleParam } from './single-params.js'
import type { OnValid, Validation } from './validation.js'

type Values = Record<string, unknown>

/** Reads and validates fields by a schema, or reads them as text where there is none. */
export function readFields(
  part: Issue['in'],
  validator: SchemaValidator | undefined,
  fields: Fields,
  validation: Validation,
  onValid: OnValid,
): void {
  const options = {
    limits: validation.limits,
    validator,
    isForm: part === 'body',
    emptyIsBare: false,
  }
  let reader = new FieldReader(options)
  let wire = reader.read(validator?.plan ?? planFor([]), fields)
  if (!validator) {
    return reader.issues.length ? validation.addAll(part, reader.issues) : onValid(wire)
  }

  const { plan, planValidator, parse } = validator
  const isValid = (): boolean => !reader.issues.length && planValidator.accepts(plan, wire)
  if (reader.hasBareForm && (part === 'query' || part === 'body') && !isValid()) {
    reader = new FieldReader({ ...options, emptyIsBare: true })
    wire = reader.read(plan, fields)
  }
  if (!parse && !reader.needsFilter && !converts(plan) && isValid()) onValid(wire)
  else validation.receive(part, validator, wire, onValid, reader.issues)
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
    // Innermost last, so that it wins for a param that two schemas declare.
    this.paramSchemas = [...params].reverse().map((schema) => {
      // The pattern decides which params may be absent, whatever a TypeBox schema says.
      const validator = validatorOf(withOptionalKeys(schema, optional), true)
      return {
        validator,
        names: fieldKeysOf(schema),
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
    let isWellFormed = true
    for (let index = 0; index < names.length; index++) {
      const name = names[index]
      const text = texts[index]
      const dots = hasDots(text, name === this.wildcard)
      if (dots || isBroken(text)) {
        isWellFormed = false
        validation.add('params', [name], dots ? DOTS_MESSAGE : BROKEN_MESSAGE)
      }
      into[name] = text
    }
    if (!isWellFormed) return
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
