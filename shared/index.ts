export type { Body, WithHeaders } from './bodies/body.js'
export { events } from './bodies/events.js'
export { form } from './bodies/form.js'
export { file, multipart, type FileSchema } from './bodies/multipart.js'
export { binary, text } from './bodies/raw.js'
export { withHeaders } from './bodies/with-headers.js'
export { href, tryHref } from './build/href.js'
export { toLocation, type RouteLocation } from './build/to-location.js'
export { defineContract, type Contract, type Group } from './contract/define-contract.js'
export type {
  HeaderValues,
  QueryText,
  QueryValue,
  RouteBody,
  RouteInput,
  RouteParams,
  RouteQuery,
  RouteResponse,
  UrlInput,
} from './contract/route-types.js'
export { route, type Route } from './contract/route.js'
export type { MergeIntersection, PathPatternParams } from './pattern/pattern-types.js'
export { RouteError, type Issue, type RouteErrorCode } from './route-error.js'
export { withDefault, type WithDefault } from './schema/with-default.js'
export { createUrlBuilder, type UrlBuilderOptions } from './build/create-url-builder.js'
export type { RouteNames, RoutePaths, RoutePatterns } from './path-types/contract-paths.js'
export type { EncodeURIComponent } from './path-types/encode-uri.js'
export type {
  InterpolatedRoute,
  PathPatternToTemplateLiteral,
} from './path-types/interpolated-route.js'
export type { Join } from './path-types/join.js'
export type {
  GetMatchingPathPattern,
  GetMatchingPathPatternLax,
  MatchesPathPattern,
  MatchesPathPatternLax,
  NoExtraPathSegments,
} from './path-types/matches-path-pattern.js'
export type { ReplaceAt } from './path-types/replace-at.js'
export type { Replace } from './path-types/replace.js'
export type { Slice } from './path-types/slice.js'
export type { Split } from './path-types/split.js'
export type { UrlBuilder } from './path-types/url-builder-types.js'
export { slicePattern } from './pattern/slice-pattern.js'
