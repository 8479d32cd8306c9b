import { internalsOf, type Route } from '../contract/route.js'
import { DOTS_MESSAGE, hasDots } from '../pattern/dot-segments.js'
import { BROKEN_MESSAGE, isBroken } from '../pattern/percent.js'
import type { Issue } from '../route-error.js'
import type { Checker, CheckerOf } from '../schema/check/checker.js'
import { standardOf } from '../schema/libraries/standard.js'
import { withKeywords } from '../schema/libraries/typebox.js'
import { converts } from '../schema/plan/converts.js'
import { planFor } from '../schema/plan/plan-for.js'
import { fieldsOf, type Schema, type Shape } from '../schema/shape.js'
import { nestFields, splitPairs, type Fields, type Pair } from './fields.js'
import { FieldReader } from './read-fields.js'
import type { Reading } from './reading.js'
import { readSingly, singleParamsOf, type SingleParam } from './single-params.js'

type Values = Record<string, unknown>

/**
 * Reads fields by a schema, or as text where there is none, and hands the result to `take` if it is
 * valid.
 */
export function readFields(
  part: Issue['in'],
  checker: Checker | undefined,
  fields: Fields,
  reading: Reading,
  take: (value: unknown) => void,
): void {
  const reader = new FieldReader(reading.limits, checker?.judge, part === 'body')
  const wire = reader.read(checker?.plan ?? planFor([]), fields)
  const { problems, needsFilter } = reader
  if (!checker) return problems.length ? reading.addAll(part, problems) : take(wire)
  const { plan, judge } = checker
  const isDone = !problems.length && !needsFilter && !converts(plan) && judge?.accepts(plan, wire)
  if (isDone) take(wire)
  else reading.receive(part, checker, wire, take, problems)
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
  private readonly paramSchemas: { checker: Checker; names: string[]; singles?: SingleParam[] }[]
  private readonly queryChecker?: Checker

  constructor(route: Route, checkerOf: CheckerOf) {
    const { segments, params } = internalsOf(route)
    const optional = segments.flatMap(({ mark, names }) => (mark === '?' ? names : []))
    this.wildcard = segments.find(({ mark }) => mark === '*')?.names[0]
    // Innermost last, so that its reading of a param that two schemas declare is the one that
    // stays.
    this.paramSchemas = [...params].reverse().map((schema) => {
      const checker = checkerOf(withOptional(schema, optional), true)
      return {
        checker,
        names: Object.keys(fieldsOf(checker.shape)!),
        singles: singleParamsOf(checker),
      }
    })
    this.queryChecker = route.spec.query && checkerOf(route.spec.query, true)
  }

  /** Fills `into` with the params that are named `names` and whose decoded texts are `texts`. */
  params(names: readonly string[], texts: readonly string[], into: Values, reading: Reading): void {
    let sound = true
    for (let index = 0; index < names.length; index++) {
      const name = names[index]
      const text = texts[index]
      const dots = hasDots(text, name === this.wildcard)
      if (dots || isBroken(text)) {
        sound = false
        reading.add('params', [name], dots ? DOTS_MESSAGE : BROKEN_MESSAGE)
      }
      into[name] = text
    }
    if (!sound) return
    for (const { checker, names: declared, singles } of this.paramSchemas) {
      if (singles && readSingly(singles, names, texts, into)) continue
      const fields: Fields = {}
      for (const name of declared) {
        const index = names.indexOf(name)
        if (index >= 0) fields[name] = texts[index]
      }
      readFields('params', checker, fields, reading, (value) => Object.assign(into, value))
    }
  }

  /** Reads a query from its text, without the `?`, or from pairs that are already decoded. */
  query(source: string | Pair[], reading: Reading, take: (value: unknown) => void): void {
    if (!source.length && !this.queryChecker) return take({})
    const fields = nestFields(
      typeof source === 'string' ? splitPairs(source, reading.limits.queryPairs) : source,
      'query',
      reading,
    )
    if (fields) readFields('query', this.queryChecker, fields, reading, take)
  }
}
