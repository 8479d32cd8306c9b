export {
  createMatcher,
  type Match,
  type Matcher,
  type MatcherOptions,
  type RouteMatch,
} from './read/create-matcher.js'
export type { Limits } from './read/limits.js'
export { parseRoute, type ParsedRoute } from './read/parse-route.js'
