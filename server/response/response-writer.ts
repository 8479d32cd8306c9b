import { declaredAs, type Declared } from '../../shared/contract/body.js'
import { responsesOf, type Route } from '../../shared/contract/route.js'
import { printable } from '../../shared/printable.js'
import { RouteError } from '../../shared/route-error.js'
import { isObject } from '../../shared/values.js'
import { isFailure, toTruthyError, type Failure } from '../common/request-error.js'
import { EventStream, type EventFailure } from './event-stream.js'
import { JsonWriter } from './json-writer.js'
import type { Fail, HostResponse, OutgoingResponse, SendOptions } from './outgoing-response.js'
import { discardStream, discardValue, isStream } from './streams.js'
import { headersToForward, isWebResponse } from './web-response.js'
import { headerNamesOf, writeDeclaredHeaders } from './write-declared-headers.js'
import { writeRaw } from './write-raw.js'

interface PreparedResponse extends Declared {
  readonly json?: JsonWriter
}

/** Filters, encodes and validates what one route's handler sends, on any host. */
export class ResponseWriter {
  /** Whether the route declares any response. If not, its handler's output is sent unchanged. */
  readonly declaresResponses: boolean
  /** Whether any of them is an event stream. */
  readonly hasEvents: boolean
  /** The lowest declared 2xx. */
  readonly defaultStatus: number
  /** The headers that its responses declare, in lower case. */
  readonly headerNames: string[]
  private readonly responses = new Map<number | string, PreparedResponse>()

  constructor(
    private readonly route: Route,
    private readonly checkResponses: boolean,
    private readonly keepAlive: number,
  ) {
    for (const [status, given] of responsesOf(route)) {
      const declared = declaredAs(given)
      this.responses.set(+status || status, {
        ...declared,
        json: declared.schema && new JsonWriter(declared.schema, checkResponses),
      })
    }
    this.declaresResponses = this.responses.size > 0
    this.hasEvents = [...this.responses.values()].some(({ kind }) => kind === 'events')
    this.defaultStatus =
      [...this.responses.keys()].map(Number).find((status) => status < 300) ?? 200
    this.headerNames = [...this.responses.values()].flatMap(({ headers }) =>
      headers ? headerNamesOf(headers) : [],
    )
  }

  /** @throws RouteError `INVALID_RESPONSE`, once the value's stream has been released. */
  write(host: HostResponse, value: unknown, options: SendOptions): OutgoingResponse {
    try {
      return isWebResponse(value)
        ? this.writeWebResponse(host, value, options)
        : this.writeValue(host, value, options)
    } catch (error) {
      discardValue(value)
      throw error
    }
  }

  /**
   * Like `write`, for an error made by `failure`. Its status must be declared, even with no body.
   *
   * @throws RouteError `INVALID_RESPONSE`
   */
  writeFailure(host: HostResponse, failure: Failure, options: SendOptions): OutgoingResponse {
    const { status, body } = failure
    this.failureResponseFor(failure)
    // The handler may have set a content type for the response that it meant to send.
    const getHeader = (name: string): unknown =>
      name === 'content-type' ? undefined : host.getHeader(name)
    return { ...this.write({ statusCode: status, getHeader }, body, options), status }
  }

  /**
   * For a value that may come from either the handler or an error handler. Returns it filtered if
   * it fits the schema of this status or of the default one, and `undefined` otherwise.
   */
  filterIfFits(status: number, value: unknown): OutgoingResponse | undefined {
    for (const declared of [status, this.defaultStatus].map((each) => this.responseFor(each))) {
      try {
        const body = declared?.kind ? undefined : declared?.json?.write(value, this.failAt(status))
        if (isObject(body) && Object.keys(body).length) return { json: true, body }
      } catch {
        // The value does not fit this status's schema.
      }
    }
  }

  private responseFor(status: number): PreparedResponse | undefined {
    return this.responses.get(status) ?? this.responses.get(`${Math.floor(status / 100)}XX`)
  }

  private failureResponseFor({ status, body }: Failure): PreparedResponse {
    const declared = this.responseFor(status)
    if (declared) return declared
    discardValue(body)
    throw this.invalidResponse(`a failure has the status ${status}, which is not declared`)
  }

  /** The message may reach the client, so the detail goes in `cause`. */
  private invalidResponse(detail: string): RouteError {
    return new RouteError(
      'INVALID_RESPONSE',
      "the response does not match the contract; the server's log has the cause",
      {
        route: this.route.name,
        status: 500,
        cause: Error(`${this.route.name}: ${printable(detail, 2000)}`),
      },
    )
  }

  private writeValue(host: HostResponse, value: unknown, options: SendOptions): OutgoingResponse {
    const status = host.statusCode
    const declared = this.responseFor(status)
    // The headers come first, since an event stream takes its producer's lock.
    const headers =
      declared?.headers &&
      writeDeclaredHeaders(
        this.route.name,
        declared.headers,
        host,
        this.checkResponses,
        this.failAt(status),
      )
    const response = this.writeBody(declared, host, value, options)
    if (headers) response.headers = { ...response.headers, ...headers }
    if (response.stream && options.head) {
      // It may be large, or endless.
      discardStream(response.stream)
      response.stream = new Blob([]).stream()
    }
    return response
  }

  /** A web `Response` brings its own status and headers. */
  private writeWebResponse(
    host: HostResponse,
    given: Response,
    options: SendOptions,
  ): OutgoingResponse {
    const { status, body } = given
    if (body && this.responseFor(status)?.json) {
      throw this.invalidResponse(
        `status ${status} has a schema, and a Response cannot be filtered; send its value`,
      )
    }
    const headers = headersToForward(given)
    const getHeader = (name: string): unknown => headers[name] ?? host.getHeader(name)
    const response = this.writeValue({ statusCode: status, getHeader }, body ?? undefined, options)
    return { ...response, status, headers: { ...headers, ...response.headers } }
  }

  private writeBody(
    declared: PreparedResponse | undefined,
    host: HostResponse,
    value: unknown,
    options: SendOptions,
  ): OutgoingResponse {
    const status = host.statusCode
    const fail: Fail = (detail) => {
      throw this.invalidResponse(`status ${status} ${detail}`)
    }
    if (!declared?.contentType) {
      // With no schema there is nothing to filter by, so no body may be sent.
      if (value == null) return {}
      if (!declared) fail('is not declared, but has a body')
      if (this.checkResponses) fail('is declared with no body, but has one')
      discardValue(value)
      return {}
    }
    const { kind, json } = declared
    if (value === undefined) {
      const isRedirect = status >= 300 && status < 400
      const mayBeEmpty =
        options.head || !this.checkResponses || isRedirect || (!kind && json!.acceptsUndefined())
      return mayBeEmpty ? {} : fail('needs a body')
    }
    if (kind === 'events') return this.writeEvents(declared, host, value, options)
    if (kind) return writeRaw(declared, host, value, this.checkResponses, fail)
    if (isStream(value)) fail('has a schema, and a stream cannot be filtered; declare binary()')
    return { json: true, body: json!.write(value, this.failAt(status)) }
  }

  private writeEvents(
    { json, idOf }: PreparedResponse,
    host: HostResponse,
    events: unknown,
    options: SendOptions,
  ): OutgoingResponse {
    const status = host.statusCode
    if (!isStream(events)) {
      throw this.invalidResponse(`status ${status} needs an async iterable of events`)
    }
    const fail = this.failAt(status)
    const toJson = (event: unknown): string =>
      JSON.stringify(json!.write(event, fail)) ?? fail('an event must be a JSON value')
    const toFailure = (error: unknown): Promise<EventFailure> =>
      this.toEventFailure(toTruthyError(error), options)
    const format = { toJson, idOf, keepAlive: this.keepAlive, fail, toFailure, log: options.log }
    // `no-transform` and `x-accel-buffering` stop compression and nginx from buffering events.
    const headers = {
      'content-type': 'text/event-stream',
      'cache-control': `${host.getHeader('cache-control') ?? 'no-cache, no-transform'}`,
      'x-accel-buffering': `${host.getHeader('x-accel-buffering') ?? 'no'}`,
    }
    return { stream: new EventStream(events, format), headers }
  }

  /** An event has no headers and holds only JSON, so it carries a body of JSON or text, or none. */
  private async toEventFailure(error: unknown, options: SendOptions): Promise<EventFailure> {
    const outcome = await options.mapError(error)
    if (!isFailure(outcome)) throw outcome
    const { status, body } = outcome
    const declared = this.failureResponseFor(outcome)
    if (declared.kind === 'text' && typeof body === 'string') return { status, body }
    if (declared.kind) {
      discardValue(body)
      throw this.invalidResponse(`a failure with the status ${status} does not fit in an event`)
    }
    const host = { statusCode: status, getHeader: () => undefined }
    return { status, body: this.writeBody(declared, host, body, options).body }
  }

  private failAt(status: number): Fail {
    return (detail) => {
      throw this.invalidResponse(`status ${status}: ${detail}`)
    }
  }
}
