import { Readable } from 'node:stream'
import type { ReadableStream as WebStream } from 'node:stream/web'
import { withMarkKept } from '../../shared/bodies/raw.js'
import { pickHeaders } from '../../shared/bodies/with-headers.js'
import { declaredAs, type Declared } from '../../shared/contract/body.js'
import { responsesOf, type Route } from '../../shared/contract/route.js'
import { isOfType, mediaTypeOf } from '../../shared/media-type.js'
import { DEFAULT_LIMITS } from '../../shared/read/limits.js'
import { Reading, summarise } from '../../shared/read/reading.js'
import { readFields } from '../../shared/read/route-reader.js'
import { RouteError } from '../../shared/route-error.js'
import { shapeOf } from '../../shared/schema/libraries/shape-of.js'
import { fieldsOf, isObject, type Schema } from '../../shared/schema/shape.js'
import { encodeHeaders, toHeaderText } from '../../shared/write/write-headers.js'
import { checkerOf } from '../common/options.js'
import { toEventStream } from './event-stream.js'
import { faultIn, JsonWriter } from './json-writer.js'

/** What a writer needs of a framework's response. */
export interface Outlet {
  readonly statusCode: number
  getHeader(name: string): unknown
}

/** What to send for a handler's value. */
export interface Answer {
  /**
   * Whether `body` is a value to write as JSON. Otherwise it is text, bytes, a stream, or nothing.
   */
  json?: boolean
  body?: unknown
  headers?: Record<string, string>
}

interface Response extends Declared {
  readonly json?: JsonWriter
}

const isAsyncIterable = (value: unknown): value is AsyncIterable<unknown> =>
  isObject(value) && Symbol.asyncIterator in value

const headerNamesOf = (schema: Schema): string[] =>
  Object.keys(fieldsOf(shapeOf(schema))!).map((name) => name.toLowerCase())

/** Filters, encodes and checks what one route's handler sends. */
export class ResponseWriter {
  /** Whether the route declares any response. If not, what its handler sends is left alone. */
  readonly declares: boolean
  /** The lowest declared 2xx. */
  readonly defaultStatus: number
  /** The headers that its responses declare, in lower case. */
  readonly headerNames: string[]
  private readonly responses = new Map<number, Response>()

  constructor(
    private readonly route: Route,
    private readonly checks: boolean,
  ) {
    for (const [status, given] of Object.entries(responsesOf(route))) {
      const declared = declaredAs(given)
      this.responses.set(+status, {
        ...declared,
        json: declared.schema && new JsonWriter(declared.schema, checks),
      })
    }
    this.declares = this.responses.size > 0
    this.defaultStatus = [...this.responses.keys()].find((status) => status < 300) ?? 200
    this.headerNames = [...this.responses.values()].flatMap(({ headers }) =>
      headers ? headerNamesOf(headers) : [],
    )
  }

  /** The message may reach the client, so the detail goes in `cause`. */
  private broken(detail: string): RouteError {
    return new RouteError(
      'INVALID_RESPONSE',
      "the response does not match the contract; the server's log has the cause",
      {
        route: this.route.name,
        status: 500,
        cause: Error(`${this.route.name}: ${detail}`),
      },
    )
  }

  /**
   * @param head the request is a HEAD, so no stream is started
   * @param log gets an error that comes after the status has been sent
   * @throws RouteError `INVALID_RESPONSE`
   */
  write(outlet: Outlet, value: unknown, head: boolean, log: (error: unknown) => void): Answer {
    const status = outlet.statusCode
    const response = this.responses.get(status)
    const answer = this.writeBody(response, outlet, value, head, log)
    if (response?.headers) {
      answer.headers = { ...answer.headers, ...this.writeHeaders(response.headers, outlet) }
    }
    return answer
  }

  private writeBody(
    response: Response | undefined,
    outlet: Outlet,
    value: unknown,
    head: boolean,
    log: (error: unknown) => void,
  ): Answer {
    const status = outlet.statusCode
    if (!response?.contentType) {
      // With no schema there is nothing to filter by, so no body can leave.
      if (value == null || (response && !this.checks)) return {}
      throw this.broken(
        response
          ? `status ${status} is declared with no body, but has one`
          : `status ${status} is not declared, but has a body`,
      )
    }
    const { kind, contentType, json } = response
    if (value === undefined) {
      if (
        head ||
        !this.checks ||
        (!kind && json!.takesUndefined()) ||
        (status >= 300 && status < 400)
      ) {
        return {}
      }
      throw this.broken(`status ${status} needs a body`)
    }
    if (!kind) return { json: true, body: this.toWire(json!, value, status) }

    if (kind === 'events') {
      if (!isAsyncIterable(value)) {
        throw this.broken(`status ${status} needs an async iterable of events`)
      }
      const body = toEventStream(
        value,
        (event) => JSON.stringify(this.toWire(json!, event, status)),
        log,
      )
      // `no-transform` and the last header keep compression and nginx from holding events back.
      const headers = {
        'content-type': contentType,
        'cache-control': 'no-cache, no-transform',
        'x-accel-buffering': 'no',
      }
      return { body: unlessHead(body, head), headers }
    }

    const set = outlet.getHeader('content-type') as string | undefined
    const offered =
      set ??
      ((value instanceof Blob &&
        value.type &&
        isOfType(mediaTypeOf(value.type), contentType) &&
        value.type) ||
        undefined)
    const type =
      offered ??
      (contentType.includes('*')
        ? kind === 'text'
          ? 'text/plain'
          : 'application/octet-stream'
        : contentType)
    if (this.checks && !isOfType(mediaTypeOf(type), contentType)) {
      throw this.broken(
        `status ${status} must be ${contentType}, but is ${type}; set the content type`,
      )
    }
    if (kind === 'text') {
      if (typeof value !== 'string') throw this.broken(`status ${status} needs a string`)
      return {
        body: withMarkKept(value),
        headers: { 'content-type': `${mediaTypeOf(type)}; charset=utf-8` },
      }
    }
    const headers = {
      'content-type': type,
      ...(value instanceof Blob && { 'content-length': `${value.size}` }),
    }
    return { body: unlessHead(this.toBytes(value, status), head), headers }
  }

  private toBytes(value: unknown, status: number): Buffer | Readable {
    if (ArrayBuffer.isView(value)) {
      return Buffer.from(value.buffer, value.byteOffset, value.byteLength)
    }
    if (value instanceof ArrayBuffer) return Buffer.from(value)
    // A chunk that is not bytes must fail the stream, where in a socket's `write` it would end the
    // process.
    if (value instanceof Readable && !value.readableObjectMode) return value
    const source = value instanceof Blob ? value.stream() : value
    if (source instanceof ReadableStream) return Readable.fromWeb(source as WebStream)
    if (isAsyncIterable(source)) return Readable.from(source, { objectMode: false })
    throw this.broken(`status ${status} needs bytes, a Blob or a stream`)
  }

  private toWire(writer: JsonWriter, value: unknown, status: number): unknown {
    return writer.write(value, (detail) => {
      throw this.broken(`status ${status}: ${detail}`)
    })
  }

  private writeHeaders(schema: Schema, outlet: Outlet): Record<string, string> {
    const checker = checkerOf(schema, false)
    const names = headerNamesOf(schema)
    const values = Object.fromEntries(names.map((name) => [name, outlet.getHeader(name)]))
    const texts: Record<string, string> = {}
    try {
      const encoded = encodeHeaders(this.route.name, schema, values)
      for (const name of names) {
        if (encoded[name] !== undefined) {
          texts[name] = toHeaderText(this.route.name, name, encoded[name])
        }
      }
    } catch (error) {
      throw this.broken(`status ${outlet.statusCode}: ${summarise((error as RouteError).issues!)}`)
    }
    if (this.checks) {
      const reading = new Reading(this.route.name, DEFAULT_LIMITS)
      readFields(
        'headers',
        checker,
        pickHeaders(schema, (name) => texts[name]),
        reading,
        () => {},
      )
      const fault = faultIn(reading)
      if (fault) throw this.broken(`status ${outlet.statusCode}: ${fault}`)
    }
    return texts
  }
}

/** A HEAD request must not drain a stream, which may be large or endless. */
function unlessHead(body: Buffer | Readable, head: boolean): Buffer | Readable {
  if (!head || !(body instanceof Readable)) return body
  body.on('error', () => {}).destroy()
  return Readable.from([], { objectMode: false })
}
