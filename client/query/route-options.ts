import {
  type QueryClient,
  type QueryKey,
  type QueryOptions,
  type SkipToken,
} from '@tanstack/query-core'
import { nonRetryableErrors } from '../../shared/bodies/abort-and-backoff.js'
import { declaredFailure } from '../../shared/bodies/decode.js'
import { RouteError } from '../../shared/route-error.js'
import { isObject } from '../../shared/values.js'
import type { EndpointInternals, Input } from '../fetch/create-client.js'
import { isNetworkError } from '../fetch/network-errors.js'
import { inputKey } from './input-key.js'
import { queryKey } from './query-key.js'
import type { QueryTarget } from './query-types.js'
import { shareStructure } from './share-structure.js'

interface Options {
  retry?: QueryOptions['retry']
  initialPageParam?: unknown
  invalidates?: readonly (QueryTarget | QueryKey)[]
}

interface Context {
  client?: QueryClient
  queryKey: QueryKey
  signal: AbortSignal
  pageParam?: unknown
}

/** TanStack Query's own default. */
const RETRIES = 3

/**
 * The `QueryClient`'s default `retry` for the query that threw each error. The `retry` callback has
 * no access to the client.
 */
const defaultRetries = new WeakMap<object, Options['retry']>()

/** Each copy of query-core has its own `skipToken`, and no input is a symbol. */
const isSkipToken = (value: unknown): value is SkipToken => typeof value === 'symbol'

function isTransient(error: Error): boolean {
  const { status = 0, response } = error as RouteError
  if (nonRetryableErrors.has(error)) return false
  return response ? status === 408 || status === 429 || status >= 500 : isNetworkError(error)
}

/**
 * A number or `true` sets how often transient errors are retried. A function decides for itself.
 */
function shouldRetry(retry: Options['retry'] = RETRIES, failures: number, error: Error): boolean {
  if (typeof retry === 'function') return retry(failures, error)
  return isTransient(error) && (retry === true || failures < +retry)
}

/** Makes the options of one route. `query-types.ts` has their types. */
export function createRouteQueries({ route, call }: EndpointInternals, key: QueryKey): object {
  async function load(input: Input | undefined): Promise<unknown> {
    const result = await call(input)
    if (result.ok) return result.body ?? null
    throw declaredFailure(route, result)
  }

  /** This runs during render, so it must not throw: an invalid input fails only its own query. */
  function keyFor(input: Input | SkipToken | undefined): QueryKey {
    if (isSkipToken(input)) return [...key, 'skipped']
    try {
      return [...key, ...inputKey(route, input)]
    } catch (error) {
      if (error instanceof RouteError) return [...key, 'invalid', error.message]
      throw error
    }
  }

  function toOptions(
    ownKey: QueryKey,
    inputFor: ((page: unknown) => Input | undefined) | SkipToken,
    options: Options,
  ): object {
    async function queryFn({ client, queryKey, signal, pageParam }: Context): Promise<unknown> {
      // JSON stores a first param of `undefined` as `null`. No later page has either.
      const page = pageParam ?? options.initialPageParam
      const input = (inputFor as Exclude<typeof inputFor, SkipToken>)(page)
      // Throws for an invalid input. Such inputs may share a key, so they must never be fetched.
      inputKey(route, input)
      const both = input?.signal ? AbortSignal.any([input.signal, signal]) : signal
      return load({ ...input, signal: both }).catch((error) => {
        if (isObject(error)) {
          defaultRetries.set(error, client?.defaultQueryOptions({ queryKey }).retry)
        }
        throw error
      })
    }
    return {
      structuralSharing: shareStructure,
      ...options,
      queryKey: ownKey,
      // `enabled` is for a `QueryClient` from another copy than the token.
      ...(isSkipToken(inputFor) ? { queryFn: inputFor, enabled: false } : { queryFn }),
      retry: (failures: number, error: Error) =>
        shouldRetry(options.retry ?? defaultRetries.get(error), failures, error),
    }
  }

  return {
    queryOptions: (input?: Input | SkipToken, options: Options = {}) =>
      toOptions(keyFor(input), isSkipToken(input) ? input : () => input, options),

    infiniteOptions(inputFor: ((page: unknown) => Input) | SkipToken, options: Options) {
      const first = isSkipToken(inputFor) ? inputFor : inputFor(options.initialPageParam)
      return toOptions([...keyFor(first), 'infinite'], inputFor, options)
    },

    mutationOptions({ invalidates = [], ...options }: Options = {}) {
      const keys = invalidates.map((target) =>
        Array.isArray(target) ? target : queryKey(target as QueryTarget),
      )
      // Invalidate here rather than in `onSuccess`, which the app's own callback would replace.
      async function mutationFn(
        input: Input | undefined,
        context?: Pick<Context, 'client'>,
      ): Promise<unknown> {
        const data = await load(input)
        await Promise.all(keys.map((queryKey) => context!.client!.invalidateQueries({ queryKey })))
        return data
      }
      return { mutationKey: key, ...options, mutationFn }
    },
  }
}
