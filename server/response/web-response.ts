/** These are about one connection (RFC 9110, 7.6.1). */
const HOP_BY_HOP = [
  'connection',
  'keep-alive',
  'proxy-connection',
  'te',
  'transfer-encoding',
  'upgrade',
]

/** By its tag, since on Node the first mention of `Response` loads all of fetch. */
export const isWebResponse = (value: unknown): value is Response =>
  (value as Record<symbol, unknown> | undefined)?.[Symbol.toStringTag] === 'Response'

/** The headers of a `Response` that still hold when its body is passed on. */
export function headersToForward({ headers, url }: Response): Record<string, string | string[]> {
  // fetch has inflated what it fetched.
  const isInflated = url !== '' && headers.has('content-encoding')
  const stale = isInflated ? [...HOP_BY_HOP, 'content-encoding', 'content-length'] : HOP_BY_HOP
  const kept = [...headers].filter(([name]) => !stale.includes(name))
  const cookies = headers.getSetCookie()
  return { ...Object.fromEntries(kept), ...(cookies.length > 0 && { 'set-cookie': cookies }) }
}
