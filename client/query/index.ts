export { createQueries, type QueriesOptions } from './create-queries.js'
export { queryKey } from './query-key.js'
export type { Queries, QueryData, QueryError, QueryFailure, RouteQueries } from './query-types.js'
