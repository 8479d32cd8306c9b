/**
 * A placeholder for each `%` in text with malformed escapes. It is a lone surrogate, which no UTF-8
 * decodes to.
 */
const BROKEN = '\ud800'

const LONE_SURROGATE = /[\ud800-\udbff](?![\udc00-\udfff])|(?:^|[^\ud800-\udbff])[\udc00-\udfff]/

export const isBroken = (text: string): boolean =>
  /[\ud800-\udfff]/.test(text) && LONE_SURROGATE.test(text)

export const BROKEN_MESSAGE = 'has a stray % or an escape that is not UTF-8'

/**
 * Decodes a path segment. Malformed escapes are marked, and rejected later, once it is known which
 * param contains them.
 */
export function decodeStrictly(text: string): string {
  if (!text.includes('%')) return text
  try {
    return decodeURIComponent(text)
  } catch {
    return text.replaceAll('%', BROKEN)
  }
}

/** Decodes query or fragment text. A `%` that starts no escape, as in `100%`, is literal. */
export const decodeLeniently = (text: string): string =>
  text.includes('%') ? decodeStrictly(text.replace(/%(?![\da-f]{2})/gi, '%25')) : text

/** A path's decoded segments. */
export function splitPath(path: string): string[] {
  const encoded = path.includes('%')
  const parts: string[] = []
  for (let start = 1, end = 0; end >= 0; start = end + 1) {
    end = path.indexOf('/', start)
    const part = end < 0 ? path.slice(start) : path.slice(start, end)
    parts.push(encoded ? decodeStrictly(part) : part)
  }
  return parts
}
