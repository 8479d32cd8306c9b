import { declaredAs, type Declared, type WithHeaders } from '../contract/body.js'
import { readScalar } from '../schema/scalars/read-scalar.js'
import { shapeOf } from '../schema/libraries/shape-of.js'
import { planFor } from '../schema/plan/plan-for.js'
import type { Plan } from '../schema/plan/plan.js'
import { fieldsOf, someInPlace, type Schema, type Shape } from '../schema/shape.js'
import { decode, unexpected } from './decode.js'

const isList = (shape: Shape): boolean => shape.type === 'array' || !!shape.anyOf?.some(isList)

/** Parses a header leniently, since other software may not write the canonical format. */
function readHeader(plan: Plan, text: string): unknown {
  if (plan.kind === 'codec') return readHeader(plan.inner, text)
  return plan.kind === 'value' ? readScalar(plan, text).value : text
}

/** If the schema expects a date, converts an HTTP date to the ISO format that decoders accept. */
function withIsoDate(shape: Shape, text: string): string {
  const wantsDate = someInPlace(
    shape,
    ({ type, format }) => type === 'Date' || format === 'date-time',
  )
  const date = wantsDate && text.endsWith(' GMT') ? new Date(text) : undefined
  return date?.toUTCString() === text ? date.toISOString() : text
}

/** Picks the headers that a schema declares, under its names, and splits lists at commas. */
export function pickHeaders(
  schema: Schema,
  get: (name: string) => string | null | undefined,
): Record<string, string | string[]> {
  const picked: Record<string, string | string[]> = {}
  for (const [name, shape] of Object.entries(fieldsOf(shapeOf(schema)) ?? {})) {
    const text = get(name.toLowerCase())
    if (text != null) {
      picked[name] = isList(shape)
        ? text
            .split(',')
            .map((item) => item.trim())
            .filter(Boolean)
        : withIsoDate(shape, text)
    }
  }
  return picked
}

/**
 * A response with headers. The handler sets them through its framework; the client receives them
 * decoded in `headers`.
 *
 * @example
 * const Paging = Type.Object({ 'x-total': Type.Integer() })
 * route.get('/books', { responses: { 200: withHeaders(Type.Array(Book), Paging) } })
 */
export function withHeaders<Inner extends Schema | null, Headers extends Schema>(
  body: Inner,
  headers: Headers,
): WithHeaders<Inner, Headers>
export function withHeaders(body: Schema | null, headers: Schema): Declared & WithHeaders {
  return {
    ...declaredAs(body),
    '~body': 'withHeaders',
    body,
    headers,
    async readHeaders(incoming) {
      const { route, response } = incoming
      const shape = shapeOf(headers)
      const picked: Record<string, unknown> = pickHeaders(headers, (name) =>
        response.headers.get(name),
      )
      for (const [name, field] of Object.entries(fieldsOf(shape) ?? {})) {
        const text = picked[name]
        if (typeof text === 'string') picked[name] = readHeader(planFor([field]), text)
        else if (!text && shape.required?.includes(name) && field.default === undefined) {
          throw unexpected(
            route,
            response,
            `lacks the header ${name}; from another origin, list it in Access-Control-Expose-Headers`,
          )
        }
      }
      const values = (await decode(incoming, headers, picked, 'text')) as object
      return Object.fromEntries(
        Object.entries(values).flatMap(([name, value]) => [
          [name, value],
          [name.toLowerCase(), value],
        ]),
      )
    },
  }
}
