// Writes multipart bodies by hand, and reads them without a server.
import { multipart, route } from 'route-contract'
import { createSink } from '../../dist/server/request/parse-body.js'
import { RequestReader } from '../../dist/server/request/request-reader.js'
import { DEFAULT_LIMITS } from '../../dist/shared/read/limits.js'

export const CONTENT_TYPE = 'multipart/form-data; boundary=b'

export const part = (parameters, content, type) =>
  Buffer.concat([
    Buffer.from(`--b\r\nContent-Disposition: form-data; ${parameters}\r\n`),
    Buffer.from(type ? `Content-Type: ${type}\r\n\r\n` : '\r\n'),
    Buffer.from(content),
    Buffer.from('\r\n'),
  ])

export const bodyOf = (...parts) => Buffer.concat([...parts, Buffer.from('--b--\r\n')])

/** Cuts bytes into chunks of the given sizes, which repeat. */
export function cut(bytes, sizes) {
  const chunks = []
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
    chunks.push(bytes.subarray(at, at + sizes[chunks.length % sizes.length]))
  }
  return chunks
}

/** A value with each file as `[name, type, content]`, the content in Latin-1. */
export async function describe(value) {
  if (value instanceof File) {
    return [value.name, value.type, Buffer.from(await value.arrayBuffer()).toString('latin1')]
  }
  if (Array.isArray(value)) return Promise.all(value.map(describe))
  if (!value || typeof value !== 'object') return value
  const entries = Object.entries(value).map(async ([key, item]) => [key, await describe(item)])
  return Object.fromEntries(await Promise.all(entries))
}

/** `open` gives a sink for a schema's body, and `read` the fields that it makes of some chunks. */
export function createReader(schema, limits) {
  const reader = new RequestReader(route.post('/', { body: multipart(schema) }), {
    ...DEFAULT_LIMITS,
    ...limits,
  })
  const open = (type = CONTENT_TYPE) =>
    createSink(reader, { 'content-type': type }, reader.limits.bodyBytes)
  const read = (chunks, type) => {
    const sink = open(type)
    for (const chunk of chunks) sink.add(chunk)
    return sink.finish()
  }
  return { open, read }
}
