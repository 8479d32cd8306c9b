// The first seven types are exported so that declarations emitted for users' generic functions can
// refer to them.
export type { BodyValue } from '../shared/contract/body.js'
export type {
  InputArguments,
  RequestInput,
  ResponsesOf,
  WithLowerCase,
} from '../shared/contract/route-types.js'
export type { StatusesOf } from '../shared/contract/status-types.js'
export type { ValueOf } from '../shared/schema/types/schema-types.js'
export type {
  CallOptions,
  Client,
  ClientOptions,
  ClientResult,
  Endpoint,
} from './fetch/client-types.js'
export { createClient } from './fetch/create-client.js'
export { bearerToken, type BearerTokenOptions } from './fetch/bearer-token.js'
export type { Call, Middleware } from './fetch/middleware.js'
export { retry, type RetryOptions } from './fetch/retry.js'
export { fromSnapshot } from '../shared/snapshot/from-snapshot.js'
