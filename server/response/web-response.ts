/** Headers that apply to a single connection (RFC 9110, 7.6.1). */
const HOP_BY_HOP = [
  'connection',
  'keep-alive',
  'proxy-connection',
  'te',
  'transfer-encoding',
  'upgrade',
]

/** Tests `Symbol.toStringTag`, since on Node the first use of `Response` loads all of fetch. */
export const isWebResponse = (value: unknown): value is Response =>
  (value as Record<symbol, unknown> | undefined)?.[Symbol.toStringTag] === 'Response'

/** The content codings that `fetch` decodes. It passes any other on as it is. */
const DECODED = ['gzip', 'x-gzip', 'deflate', 'br', globalThis.process?.versions?.zstd && 'zstd']

/** Responses that a fetch handler has given in place of `fetch`. They have a URL, but are unchanged. */
export const localResponses = new WeakSet<Response>()

/** Whether a `Response` comes from `fetch`, and so has headers of another connection. */
export const isFetched = (response: Response): boolean =>
  response.url !== '' && !localResponses.has(response)

function isDecoded(response: Response): boolean {
  const codings = response.headers.get('content-encoding')?.toLowerCase().split(',')
  return isFetched(response) && !!codings?.every((coding) => DECODED.includes(coding.trim()))
}

/** The headers of a `Response` that remain valid when its body is forwarded. */
export function headersToForward(response: Response): Record<string, string | string[]> {
  const { headers } = response
  const stale = isDecoded(response)
    ? [...HOP_BY_HOP, 'content-encoding', 'content-length']
    : HOP_BY_HOP
  const kept = [...headers].filter(([name]) => !stale.includes(name))
  const cookies = headers.getSetCookie()
  return { ...Object.fromEntries(kept), ...(cookies.length > 0 && { 'set-cookie': cookies }) }
}
