import type { Route } from '../../shared/contract/route.js'
import type { UrlParts } from '../../shared/write/write-url.js'
import { redirectStatus } from '../response/mounts.js'
import type { HostResponse } from '../response/outgoing-response.js'

export type HeaderFields = Record<string, unknown>

/** The reply that hooks and handlers receive. Its public types are in `fetch-types.ts`. */
export class OutgoingReply implements HostResponse {
  statusCode = 200
  sent = false
  /** The headers, with lower-case names and unconverted values. */
  readonly fields: HeaderFields = {}

  constructor(
    private readonly deliver: (value: unknown) => void,
    readonly href: (target: Route | string, input?: UrlParts) => string,
    private readonly method: string,
  ) {}

  code(status: number): this {
    if (!(Number.isInteger(status) && status >= 200 && status <= 599)) {
      throw RangeError(`A status is from 200 to 599, not ${status}`)
    }
    this.statusCode = status
    return this
  }

  status(status: number): this {
    return this.code(status)
  }

  header(name: string, value: unknown): this {
    const key = name.toLowerCase()
    this.fields[key] = key === 'set-cookie' ? [this.fields[key] ?? [], value].flat() : (value ?? '')
    return this
  }

  headers(values: Record<string, unknown> | Headers): this {
    for (const [name, value] of values instanceof Headers ? values : Object.entries(values)) {
      this.header(name, value)
    }
    return this
  }

  type(contentType: string): this {
    return this.header('content-type', contentType)
  }

  getHeader(name: string): unknown {
    return this.fields[name.toLowerCase()]
  }

  removeHeader(name: string): this {
    delete this.fields[name.toLowerCase()]
    return this
  }

  /** Only the first call has any effect. */
  send(value?: unknown): this {
    this.deliver(value)
    return this
  }

  redirectTo(target: Route | string, input?: UrlParts, status?: number): this {
    const location = this.href(target, input)
    return this.code(redirectStatus(target, this.method, status))
      .header('location', location)
      .send()
  }
}
