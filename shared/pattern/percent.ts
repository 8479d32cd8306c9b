/** Stands for each `%` of text whose escapes are broken. No UTF-8 decodes to a lone surrogate. */
const BROKEN = '\ud800'

const LONE_SURROGATE = /[\ud800-\udbff](?![\udc00-\udfff])|(?:^|[^\ud800-\udbff])[\udc00-\udfff]/

export const isBroken = (text: string): boolean =>
  /[\ud800-\udfff]/.test(text) && LONE_SURROGATE.test(text)

export const BROKEN_MESSAGE = 'has a stray % or an escape that is not UTF-8'

/**
 * Decodes a path segment. Broken escapes are marked, and refused once it is known which param holds
 * them.
 */
export function decodeStrictly(text: string): string {
  if (!text.includes('%')) return text
  try {
    return decodeURIComponent(text)
  } catch {
    return text.replaceAll('%', BROKEN)
  }
}

/**
 * Decodes a query's or a fragment's text, where a `%` that starts no escape is itself, as in
 * `100%`.
 */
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
