import type { Route } from '../../shared/contract/route.js'
import type { HeaderMap } from '../request/header-map.js'

/** The request that hooks, verifiers and handlers get. `fetch-types.ts` has its public types. */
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

  /** Most handlers read none, so they are copied only when asked for. */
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

  get hasDisconnected(): boolean {
    return !!this.controller?.signal.aborted
  }

  /** Notes that the reader has left. On workerd only a stream's `cancel` tells of that. */
  markDisconnected(): void {
    ;(this.controller ??= new AbortController()).abort()
  }
}
