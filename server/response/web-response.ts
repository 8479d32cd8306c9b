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

/** The headers of a `Response` that remain valid when its body is forwarded. */
export function headersToForward({ headers, url }: Response): Record<string, string | string[]> {
  // A response from `fetch` has already been decompressed.
  const isInflated = url !== '' && headers.has('content-encoding')
  const stale = isInflated ? [...HOP_BY_HOP, 'content-encoding', 'content-length'] : HOP_BY_HOP
  const kept = [...headers].filter(([name]) => !stale.includes(name))
  const cookies = headers.getSetCookie()
  return { ...Object.fromEntries(kept), ...(cookies.length > 0 && { 'set-cookie': cookies }) }
}
