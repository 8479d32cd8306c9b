import type { Route } from '../../shared/contract/route.js'
import type { HeaderMap } from '../request/header-map.js'

/**
 * The request that hooks, verifiers and handlers receive. Its public types are in `fetch-types.ts`.
 */
export class IncomingRequest {
  params: unknown
  query: unknown
  body: unknown
  security: unknown = {}
  private decodedHeaders?: HeaderMap
  private controller?: AbortController

  /** @param url its path and query */
  constructor(
    readonly raw: Request,
    readonly platform: unknown[],
    readonly route: Route,
    readonly url: string,
  ) {}

  get method(): string {
    return this.raw.method
  }

  /** Copied on first access, since most handlers read no headers. */
  get headers(): HeaderMap {
    return (this.decodedHeaders ??= Object.fromEntries(this.raw.headers))
  }

  set headers(headers: HeaderMap) {
    this.decodedHeaders = headers
  }

  get signal(): AbortSignal {
    if (!this.controller) {
      this.controller = new AbortController()
      const { signal } = this.raw
      if (signal.aborted) this.controller.abort()
      signal.addEventListener('abort', () => this.markDisconnected(), { once: true })
    }
    return this.controller.signal
  }

  /** Aborts `signal`. On workerd, a stream's `cancel` is the only sign of a client disconnect. */
  markDisconnected(): void {
    ;(this.controller ??= new AbortController()).abort()
  }
}
