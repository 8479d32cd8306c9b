import type { Binding } from '../handlers/bind-handlers.js'
import type { HostRequest } from '../request/request-reader.js'
import type { HostResponse, OutgoingResponse } from '../response/outgoing-response.js'

/** Receives the error of a step. */
export type OnError = (error: unknown) => void

/** The part of a host's response that the steps change. */
export interface MutableResponse extends HostResponse {
  header(name: string, value: string): unknown
  removeHeader(name: string): unknown
}

/**
 * The state of one request as it passes through a route. Each adapter extends it with the ways to
 * reach its host, and passes it to the steps in this folder.
 */
export abstract class RequestContext<
  Handler = unknown,
  Request extends HostRequest = HostRequest,
  Response extends MutableResponse = MutableResponse,
> {
  /** The error with which a step has rejected the request, as opposed to one from the app. */
  requestError: unknown
  /** The `WWW-Authenticate` challenge for a credential whose verifier has thrown. */
  challenge: string | undefined
  /** Whether the handler has been called. */
  isHandling = false
  /** Whether a response has been passed to the host, which may not have started to send it. */
  hasSent = false
  /** The value of that response. */
  sentValue: unknown

  constructor(
    readonly binding: Binding<Handler>,
    readonly request: Request,
    readonly response: Response,
  ) {}

  /** Whether it is too late to respond, whoever has done so. */
  abstract get hasResponded(): boolean

  abstract log(error: unknown): void

  /**
   * Sends a response as it is. It throws if the host rejects it, as for an invalid header, and
   * releases its stream either way.
   */
  abstract send(response: OutgoingResponse): void

  /** Ends the request with the host's 500. It never throws. */
  abstract sendServerError(error: unknown): void
}
