// Sends real HTTP to a Fastify or Express app, over a pair of streams instead of a socket. Unlike
// with `inject`, the app notices when the client disconnects, and there is no server to close.
// Node's modules are loaded at run time, so that `mockContract` still bundles for a browser.

import type { IncomingMessage, RequestListener } from 'node:http'
import type { Duplex, Readable } from 'node:stream'
import type { ReadableStream as WebStream } from 'node:stream/web'

const BODILESS = [204, 205, 304]

/** The client's end of a connection to a listener. */
function connectTo(listener: RequestListener): Duplex {
  const [near, far] = process.getBuiltinModule('stream').duplexPair()
  near.once('close', () => far.destroy())
  far.once('close', () => (far.writableFinished ? near.end() : near.destroy()))
  const ignore = (): Duplex => far
  Object.assign(far, {
    remoteAddress: '127.0.0.1',
    setTimeout: ignore,
    setNoDelay: ignore,
    setKeepAlive: ignore,
  })
  const server = process.getBuiltinModule('http').createServer(listener)
  server.emit('connection', far)
  return near
}

/** A message's body, decompressed as fetch would. */
function bodyOf(message: IncomingMessage): Readable {
  const zlib = process.getBuiltinModule('zlib')
  const inflaters = new Map([
    ['gzip', zlib.createGunzip],
    ['deflate', zlib.createInflate],
    ['br', zlib.createBrotliDecompress],
  ])
  const inflater = inflaters.get(message.headers['content-encoding']!)?.()
  // The callback is empty because errors reach whoever reads the stream.
  return inflater
    ? process.getBuiltinModule('stream').pipeline(message, inflater, () => {})
    : message
}

function toWebResponse(message: IncomingMessage, method: string): Response {
  const { statusCode: status = 200, headersDistinct } = message
  const headers = Object.entries(headersDistinct).flatMap(([name, values = []]) =>
    values.map((value): [string, string] => [name, value]),
  )
  if (method === 'HEAD' || BODILESS.includes(status)) {
    message.resume()
    return new Response(null, { status, headers })
  }
  return new Response(
    process.getBuiltinModule('stream').Readable.toWeb(bodyOf(message)) as ReadableStream,
    { status, headers },
  )
}

/** Sends a request to a Node app. */
export function callNodeApp(
  listener: RequestListener,
  { url, method, headers, body, signal }: Request,
): Promise<Response> {
  const { host, pathname, search } = new URL(url)
  return new Promise((resolve, reject) => {
    const outgoing = process.getBuiltinModule('http').request({
      method,
      path: pathname + search,
      headers: {
        host,
        ...Object.fromEntries(headers),
        ...(body && !headers.has('content-length') && { 'transfer-encoding': 'chunked' }),
      },
      signal,
      createConnection: () => connectTo(listener),
    })
    outgoing
      .on('response', (message) => resolve(toWebResponse(message, method)))
      .on('error', reject)
    if (!body) return void outgoing.end()
    process
      .getBuiltinModule('stream')
      .Readable.fromWeb(body as WebStream)
      .on('error', (error) => outgoing.destroy(error))
      .pipe(outgoing)
  })
}
