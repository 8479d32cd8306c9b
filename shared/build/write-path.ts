import { planOf, type Plan, type Route } from '../contract/route.js'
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

/**
 * A route's path, with its params encoded.
 *
 * @param preset text for the params that `input` leaves out
 */
export function writePath(route: Route, input: Params = {}, preset?: Params): string {
  const plan = planOf(route)
  let params = input
  let path = ''
  for (const schema of plan.params) params = { ...params, ...(encode(route.name, 'params', schema, input) as Params) }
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
      let text = typeof value === 'number' && Number.isSafeInteger(value) ? `${value}` : (value as string)
      let encoded = text
      // Most values are plain, and skip both the checks and the encoder.
      if (typeof value !== 'string' ? text === value : !/^[\w-]+$/.test(value)) {
        if (value == null || (value === '' && mark !== '*')) refuse(route.name, 'params', [name], 'is missing or empty')
        text = toText(route.name, 'params', [name], value)
        if ((mark === '*' ? /(^|\/)\.\.?(\/|$)/ : /^\.\.?$/).test(text)) refuse(route.name, 'params', [name], 'cannot be "." or ".."')
        encoded = encodeURIComponent(text)
        // A slash that would make an empty segment stays encoded: `//host` is another origin, and proxies merge slashes.
        if (mark === '*') encoded = text.split('/').map(encodeURIComponent).reduce((head, piece, at, all) => head + (all[at - 1] ? '/' : '%2F') + piece)
      }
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
