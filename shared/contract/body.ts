import { isVoid, type Schema } from '../schema/index.js'
import type { Absence, ValueOf, ValueSide } from '../schema/types/schema-types.js'
import type { Route } from './route.js'

export type BodyKind = 'form' | 'multipart' | 'text' | 'binary' | 'events'

/** A body that is not JSON, as `form`, `multipart`, `text`, `binary` and `events` make it. */
export interface Body<Kind = BodyKind, Inner = Schema | undefined> {
  readonly '~body': Kind
  readonly contentType: string
  readonly schema: Inner
}

/** A response with declared headers, as `withHeaders` makes it. */
export interface WithHeaders<Inner = Schema | null, Headers = Schema> {
  readonly '~body': 'withHeaders'
  readonly body: Inner
  readonly headers: Headers
}

/** A response that the client is reading. */
export interface Incoming {
  readonly route: Route
  readonly response: Response
  /** Whether its structure is checked. Otherwise the server is trusted. */
  readonly checks: boolean
  /** The caller's abort signal. */
  readonly signal: AbortSignal | null | undefined
  /** Repeats the request, to resume an event stream after `lastEventId`. */
  reopen(lastEventId: string | undefined, signal: AbortSignal): Promise<Response>
  /** Only the client knows this, and a body helper may come from another copy of the package. */
  isNetworkError(error: unknown): boolean
}

/**
 * The client-side methods of a body helper. They live on the helper's result, so that a bundle
 * includes only those of the helpers in use.
 */
export interface ClientBodyMethods {
  write?(value: unknown, route: Route, headers: Headers): BodyInit
  read?(incoming: Incoming): unknown
  /** Throws if this `fetch` implementation cannot read the body. */
  checkFetch?(send: object, route: Route): void
  readHeaders?(incoming: Incoming): unknown
}

/** A spec's body, normalized. With no `kind` and no `schema` there is no body. */
export interface Declared extends ClientBodyMethods {
  readonly '~body'?: BodyKind | 'withHeaders'
  readonly kind?: BodyKind
  readonly contentType?: string
  readonly schema?: Schema
  readonly headers?: Schema
  /** Returns an event's id. */
  readonly idOf?: ((event: unknown) => unknown) | undefined
}

/** What JSON Schema means by `false` and `true`. */
const BOOLEAN_SCHEMAS: Schema[] = [{ not: {} }, {}]

/** Normalizes a spec's body. A bare schema means JSON. */
export function declaredAs(given: Schema | boolean | null | undefined): Declared {
  const body = typeof given === 'boolean' ? BOOLEAN_SCHEMAS[+given] : given
  if (body && '~body' in body) return body as Declared
  return body && !isVoid(body) ? { schema: body, contentType: 'application/json' } : {}
}

/** A file on a device, as React Native's `FormData` takes it. */
export interface NativeFile {
  uri: string
  name?: string | null | undefined
  type?: string | null | undefined
}

/** A file that Expo's `fetch` can read. It is an alias, so that a declaration file can inline it. */
export type FileWithBytes = Pick<NativeFile, 'name' | 'type'> & {
  bytes(): Uint8Array | Promise<Uint8Array>
}

/** A file that a caller may pass. */
type File = globalThis.File | NativeFile | FileWithBytes

type OrNativeFile<Value> = Value extends Blob
  ? Blob extends Value
    ? Blob | NativeFile | FileWithBytes
    : File
  : Value extends readonly (infer Item extends Blob)[]
    ? readonly OrNativeFile<Item>[]
    : Value

type WithNativeFiles<Fields> = { [Key in keyof Fields]: OrNativeFile<Fields[Key]> }

/** The streaming forms of a text or binary body, which only a handler can return. */
type Streamed = ReadableStream<Uint8Array> | AsyncIterable<Uint8Array | string> | Response

type Bytes<Side, Direction> = Side extends 'arrives'
  ? Direction extends 'request'
    ? Uint8Array<ArrayBuffer>
    : ReadableStream<Uint8Array<ArrayBuffer>>
  : | Uint8Array
    | ArrayBuffer
    | Blob
    | ReadableStream<Uint8Array>
    | (Side extends 'reply' ? Streamed : never)

/** The type of a body's values. */
export type BodyValue<
  Given,
  Side extends ValueSide,
  Direction extends 'request' | 'response',
> = Given extends null
  ? undefined
  : Given extends { '~body': infer Kind }
    ? Given extends { body: infer Inner }
      ? BodyValue<Inner, Side, Direction>
      : Kind extends 'text'
        ? string | (Side extends 'reply' ? Streamed : never)
        : Kind extends 'binary'
          ? Bytes<Side, Direction>
          : Given extends { schema: infer Inner }
            ? Kind extends 'events'
              ? AsyncIterable<ValueOf<Inner, Side>>
              : [Kind, Side] extends ['multipart', 'caller']
                ? WithNativeFiles<ValueOf<Inner, Side>>
                : ValueOf<Inner, Side>
            : never
    : ValueOf<Given, Side> | (Direction extends 'response' ? Absence<Given> : never)
