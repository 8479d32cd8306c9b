export type { Body, NativeFile, WithHeaders } from './contract/body.js'
export { events } from './bodies/events.js'
export { form } from './bodies/form.js'
export { file, multipart, type FileSchema } from './bodies/multipart.js'
export { binary, text } from './bodies/raw.js'
export { withHeaders } from './bodies/with-headers.js'
export { href, tryHref } from './write/href.js'
export { toLocation, type RouteLocation } from './write/to-location.js'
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
export { failure } from './contract/failure.js'
export {
  apiKey,
  basic,
  bearer,
  type BasicCredential,
  type Scheme,
  type Security,
} from './contract/security.js'
export { route, type Route } from './contract/route.js'
export type { MergeIntersection, PathPatternParams } from './pattern/types/pattern-types.js'
export { RouteError, type Issue, type RouteErrorCode } from './route-error.js'
export type { WithDefault } from './schema/types/default-types.js'
export { withDefault } from './schema/index.js'
export { createUrlBuilder, type UrlBuilderOptions } from './write/create-url-builder.js'
export type { RouteNames, RoutePaths, RoutePatterns } from './contract/contract-paths.js'
export type { EncodeURIComponent } from './pattern/types/encode-uri.js'
export type {
  InterpolatedRoute,
  PathPatternToTemplateLiteral,
} from './pattern/types/interpolated-route.js'
export type { Join } from './type-helpers/join.js'
export type {
  GetMatchingPathPattern,
  GetMatchingPathPatternLax,
  MatchesPathPattern,
  MatchesPathPatternLax,
  NoExtraPathSegments,
} from './pattern/types/matches-path-pattern.js'
export type { ReplaceAt } from './type-helpers/replace-at.js'
export type { Replace } from './type-helpers/replace.js'
export type { Slice } from './type-helpers/slice.js'
export type { Split } from './type-helpers/split.js'
export type { UrlBuilder } from './write/types/url-builder-types.js'
export { slicePattern } from './pattern/slice-pattern.js'
