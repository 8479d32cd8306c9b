import { RouteError } from '../route-error.js'

/**
 * The part of a pattern between two slashes: `texts[0]`, `names[0]`, `texts[1]` and so on, ending
 * with a text.
 */
export interface Segment {
  readonly texts: string[]
  readonly names: string[]
  /** The texts percent-encoded, the first one with its leading slash. */
  readonly written: string[]
  /** `?` for an optional param, `*` for a wildcard. */
  readonly mark?: '?' | '*'
}

/** The names of the params in some segments, in order. */
export const namesIn = (segments: readonly Segment[]): string[] =>
  segments.flatMap((segment) => segment.names)

const TOKEN = RegExp(
  [
    /::/, // a literal colon
    /[:*]([A-Za-z_]\w*)(\?|\(|\+$)?/, // a param, with its suffix
    /\w+|[\ud800-\udbff][\udc00-\udfff]/, // ordinary text
    /([:*?#\\{}\ud800-\udfff]|%[\dA-Fa-f]{2})/, // unsupported syntax of other routers
    /[^]/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
)

/**
 * Splits a pattern into segments, or throws with the position of the syntax error.
 * `pattern-types.ts` mirrors it.
 */
export function parsePattern(pattern: string): Segment[] {
  let position = 0
  let optionals = 0
  const reject = (reason: string, offset = 0): never => {
    throw new RouteError(
      'INVALID_PATTERN',
      `Pattern "${pattern}", position ${position + offset}: ${reason}`,
    )
  }
  if (pattern?.[0] !== '/') reject('start it with "/"')

  return pattern
    .slice(1)
    .split('/')
    .map((source, index, all) => {
      const last = index === all.length - 1
      const texts = ['']
      const names: string[] = []
      let mark: Segment['mark']
      position++
      if (/^\.\.?$/.test(source) || !(source || last)) {
        reject('a segment cannot be empty, "." or ".."')
      }

      for (const found of source.matchAll(TOKEN)) {
        const [token, name, suffix, unsupported] = found
        const offset = found.index
        if (unsupported || name === '__proto__' || (suffix && suffix !== '?')) {
          reject(`"${token}" is not plain text, :name, :name?, *name or ::`, offset)
        }
        if (!name) {
          texts[names.length] += token === '::' ? ':' : token
          continue
        }
        if (names.length && !texts[names.length]) reject('put text between two params', offset)
        if (token[0] === '*') {
          mark = '*'
          if (source !== mark + name || !last) {
            reject('*name must be the whole last segment', offset)
          }
        } else if (suffix) {
          mark = '?'
          if (source !== token || ++optionals > 4) {
            reject(':name? must be a whole segment, four at most', offset)
          }
        }
        names.push(name)
        texts.push('')
      }
      position += source.length
      return {
        texts,
        names,
        mark,
        written: texts.map((text, at) => (at ? '' : '/') + encodeURI(text)),
      }
    })
}
