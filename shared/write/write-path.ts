import { internalsOf, lostCodecsOf, type Route } from '../contract/route.js'
import { DOTS_MESSAGE, hasDots } from '../pattern/dot-segments.js'
import { findInTree } from '../pattern/find-in-tree.js'
import { createTemplate, type Template } from '../pattern/path-template.js'
import { addToTree, createTree } from '../pattern/route-tree.js'
import { RouteError } from '../route-error.js'
import { planOf, type Plan } from '../schema/index.js'
import { propertyOf } from '../values.js'
import { encode, rejectValue, toText } from './encode.js'

type Params = Record<string, unknown>

const isPlainScalar = ({ kind, types }: Plan): boolean =>
  kind === 'value' && ['string', 'integer', 'number'].includes(`${types}`)

const needsNoEncoding = (plan: Plan): boolean =>
  plan.kind === 'value' && plan.fields.every((field) => isPlainScalar(field.plan))

function toTemplate(route: Route): Template {
  const lost = lostCodecsOf(route)?.[0]
  if (lost) {
    throw new RouteError('INVALID_SNAPSHOT', `${lost} has a codec, which a snapshot cannot hold`, {
      route: route.name,
    })
  }
  const internals = internalsOf(route)
  const { segments, params } = internals
  if (!internals.tree) addToTree((internals.tree = createTree()), route, segments)
  return createTemplate(segments, internals.tree, !params.map(planOf).every(needsNoEncoding))
}

/** Throws if a built path would match another route, or this route with different values. */
function readBack(route: Route, path: string, params: Params): void {
  const { tree, template } = internalsOf(route)
  const given = template!.slots
    .map(({ name }) => name)
    .filter((name) => propertyOf(params, name) !== undefined)
  const values: string[] = []
  const found = findInTree(tree!, route.method, path, values)!
  const other = found.item !== route
  const changed = given.find(
    (name, index) =>
      found.names[index] !== name ||
      values[index] !== toText(route.name, 'params', [name], params[name]),
  )
  if (other || changed) {
    // Blame the last param: a later one contains the separator, or follows the omitted optional.
    const message = `makes "${path}", which would ${other ? `reach ${found.item.name}` : 'be read back as other values'}`
    rejectValue(
      route.name,
      'params',
      given.length ? [other ? (changed ?? given[0]) : given.at(-1)!] : [],
      message,
    )
  }
}

function encodeParams(route: Route, input: Params): Params {
  const params = { ...input }
  for (const schema of internalsOf(route).params) {
    const encoded = encode(route.name, 'params', schema, input) as Params
    // Each schema converts its own params and passes the others through. The innermost comes first,
    // and wins.
    for (const name in encoded) {
      if (Object.is(params[name], input[name]) || !(name in params)) params[name] = encoded[name]
    }
  }
  return params
}

/** The characters that need no escaping, by code. For short strings a table beats a regex. */
const PLAIN = Array.from({ length: 128 }, (_, code) => /[\w-]/.test(String.fromCharCode(code)))

function isPlain(text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    if (!PLAIN[text.charCodeAt(index)]) return false
  }
  return text !== ''
}

/** The text of a value that needs neither a check nor an escape. */
function plainTextOf(value: unknown): string | undefined {
  if (typeof value === 'string') return isPlain(value) ? value : undefined
  return Number.isSafeInteger(value) ? `${value}` : undefined
}

function toParamText(route: Route, name: string, value: unknown, wildcard: boolean): string {
  if (value == null || (value === '' && !wildcard)) {
    rejectValue(route.name, 'params', [name], 'is missing or empty')
  }
  const text = toText(route.name, 'params', [name], value)
  return hasDots(text, wildcard) ? rejectValue(route.name, 'params', [name], DOTS_MESSAGE) : text
}

/**
 * A slash that would make an empty segment stays encoded: `//host` is another origin, and proxies
 * merge slashes.
 */
const encodeWildcard = (text: string): string =>
  /^[\w.-]+(\/[\w.-]+)*$/.test(text)
    ? text
    : text
        .split('/')
        .map(encodeURIComponent)
        .reduce((head, piece, index, all) => head + (all[index - 1] ? '/' : '%2F') + piece)

/**
 * A route's path, with its params encoded.
 *
 * @param preset text for the params that `input` leaves out
 */
export function writePath(route: Route, input: Params = {}, preset?: Params): string {
  const { slots, tail, doubtful, converts } = (internalsOf(route).template ??= toTemplate(route))
  if (!slots.length) return tail
  let params = converts ? encodeParams(route, input) : input
  if (preset) params = { ...preset, ...params }
  let needsReadBack = doubtful
  let path = ''

  for (const { before, name, mark, rivals, separator } of slots) {
    let text = plainTextOf(params[name])
    if (text !== undefined) {
      path += before + text
    } else if (mark === '?' && propertyOf(params, name) === undefined) {
      path += before.slice(0, -1)
      continue
    } else {
      text = toParamText(route, name, propertyOf(params, name), mark === '*')
      path += before + (mark === '*' ? encodeWildcard(text) : encodeURIComponent(text))
    }
    needsReadBack ||= !!rivals?.has(text) || (separator !== undefined && text.includes(separator))
  }

  path = path + tail || '/'
  if (needsReadBack) readBack(route, path, params)
  return path
}
