import { declaredAs, type Declared, type WithHeaders } from '../contract/body.js'
import {
  alternativesOf,
  basePlanOf,
  expectsType,
  fieldsOf,
  formatDate,
  isList,
  keywordValuesOf,
  planOf,
  readScalar,
  type Plan,
  type Schema,
} from '../schema/index.js'
import { decode, unexpected } from './decode.js'

/** Parses a header leniently, since other software may not write the canonical format. */
function readHeader(plan: Plan, text: string): unknown {
  if (plan.kind === 'codec') return readHeader(plan.inner, text)
  return plan.kind === 'value' ? readScalar(plan, text).value : text
}

/** If the schema expects a date, converts an HTTP date to the ISO format that decoders accept. */
function withIsoDate(plan: Plan, text: string): string {
  const wantsDate =
    expectsType(plan, 'Date') ||
    alternativesOf(plan).some((each) => keywordValuesOf(each, 'format').includes('date-time'))
  const date = wantsDate && text.endsWith(' GMT') ? new Date(text) : undefined
  return date?.toUTCString() === text ? formatDate(date) : text
}

/** Picks the headers that a schema declares, under its names, and splits lists at commas. */
export function pickHeaders(
  schema: Schema,
  get: (name: string) => string | null | undefined,
): Record<string, string | string[]> {
  const picked: Record<string, string | string[]> = {}
  for (const { key: name, plan } of fieldsOf(planOf(schema))) {
    const text = get(name.toLowerCase())
    if (text != null) {
      picked[name] = isList(plan)
        ? text
            .split(',')
            .map((item) => item.trim())
            .filter(Boolean)
        : withIsoDate(plan, text)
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
      const { fields, required } = basePlanOf(planOf(headers))
      const picked: Record<string, unknown> = pickHeaders(headers, (name) =>
        response.headers.get(name),
      )
      for (const { key: name, plan } of fields) {
        const text = picked[name]
        if (typeof text === 'string') picked[name] = readHeader(plan, text)
        else if (!text && required.includes(name)) {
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
