/**
 * Where Node allows raw UTF-8 in a request target, as over HTTP/2, it reads the bytes as Latin-1.
 * Percent-encoding them makes them decode correctly.
 */
export const escapeBytes = (text: string): string =>
  /[\x80-\xff]/.test(text)
    ? text.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`)
    : text

/** The path and the query of a request target, which may be in absolute form (RFC 9112, 3.2.2). */
export function splitTarget(target: string, semicolon = false): { path: string; query: string } {
  let url = escapeBytes(target)
  if (url[0] !== '/') url = url.replace(/^[a-z][a-z\d+.-]*:\/\/[^/?#]*\/?/i, '/')
  const hashAt = url.indexOf('#')
  if (hashAt >= 0) url = url.slice(0, hashAt)
  const at = semicolon ? url.search(/[?;]/) : url.indexOf('?')
  return at < 0 ? { path: url, query: '' } : { path: url.slice(0, at), query: url.slice(at + 1) }
}
