import { planOf, type Plan, type Route } from '../contract/route.js'
import { DOTS_MESSAGE, hasDots } from '../pattern/dot-segments.js'
import { addToTree, childFor, createTree, findInTree, type RouteTree } from '../pattern/route-tree.js'
import { propertyOf } from '../schema/shape.js'
import { encode, refuse, toText } from './encode.js'

type Params = Record<string, unknown>

/** Whether a route is the only reading of each path that it builds, so that no path needs reading back. */
function isAlone(tree: RouteTree<Route>, { segments }: Plan): boolean {
  let node = tree
  return segments.every((segment) => {
    const parent = node
    if (segment.mark === '?' || segment.names.length > 1) return false
    node = childFor(parent, segment)
    return !segment.names.length || (!parent.texts && parent.branches[0] === node)
  })
}

/** Refuses a path that a reader would give to another route, or to this one with other values. */
function readBack(route: Route, tree: RouteTree<Route>, path: string, given: string[], texts: string[]): void {
  const values: string[] = []
  const found = findInTree(tree, route.method, path.slice(1).split('/').map(decodeURIComponent), values)!
  const other = found.item !== route
  const changed = given.find((name, index) => found.names[index] !== name || values[index] !== texts[index])
  if (other || changed) {
    // A later param is the one that holds the separator, or that lacks the optional before it.
    const message = `makes "${path}", which would ${other ? `reach ${found.item.name}` : 'be read back as other values'}`
    refuse(route.name, 'params', given.length ? [other ? (changed ?? given[0]) : given.at(-1)!] : [], message)
  }
}

function toParamText(route: Route, name: string, value: unknown, wildcard: boolean): string {
  if (value == null || (value === '' && !wildcard)) refuse(route.name, 'params', [name], 'is missing or empty')
  const text = toText(route.name, 'params', [name], value)
  return hasDots(text, wildcard) ? refuse(route.name, 'params', [name], DOTS_MESSAGE) : text
}

/** A slash that would make an empty segment stays encoded: `//host` is another origin, and proxies merge slashes. */
const encodeRest = (text: string): string =>
  text.split('/').map(encodeURIComponent).reduce((head, piece, index, all) => head + (all[index - 1] ? '/' : '%2F') + piece)

/**
 * A route's path, with its params encoded.
 *
 * @param preset text for the params that `input` leaves out
 */
export function writePath(route: Route, input: Params = {}, preset?: Params): string {
  const plan = planOf(route)
  let params = input
  let path = ''
  for (const schema of plan.params) {
    const encoded = encode(route.name, 'params', schema, input) as Params
    // Each schema converts its own params and passes the others through. The innermost comes first, and wins.
    for (const name in encoded) if (encoded[name] !== input[name] && params[name] === input[name]) params = { ...params, [name]: encoded[name] }
  }
  if (!plan.tree) addToTree((plan.tree = createTree()), route, plan.segments)
  plan.contested ??= !isAlone(plan.tree, plan)
  const given: string[] | undefined = plan.contested ? [] : undefined
  const texts: string[] = []

  for (const { names, mark, written } of plan.segments) {
    let part = written[0]
    for (let index = 0; index < names.length; index++) {
      const name = names[index]
      let value = propertyOf(params, name)
      if (value === undefined) value = preset?.[name]
      if (value === undefined && mark === '?') {
        part = ''
        break
      }
      // Most values are plain, and skip both the checks and the encoder.
      const plain = typeof value === 'string' ? /^[\w-]+$/.test(value) : Number.isSafeInteger(value)
      const text = plain ? `${value}` : toParamText(route, name, value, mark === '*')
      const encoded = plain ? text : mark === '*' ? encodeRest(text) : encodeURIComponent(text)
      part += encoded + written[index + 1]
      if (given) {
        given.push(name)
        texts.push(text)
      }
    }
    path += part
  }

  path ||= '/'
  if (given) readBack(route, plan.tree, path, given, texts)
  return path
}
