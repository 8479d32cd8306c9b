import { RouteError } from '../route-error.js'

const SCHEME = '[a-z][a-z\\d+.-]*:'
const PREFIX = RegExp(`^(${SCHEME}(?://[^/?#]*)?|(?=/))([^?#]*)$`, 'i')
const SCHEME_ONLY = RegExp(`^(${SCHEME})/*$`, 'i')

/** Leaves `*` alone, which is a wildcard. */
const escapeRegExp = (text: string): string => text.replace(/[^\w*]/g, '\\$&')

/** A parsed prefix. */
interface Head {
  /** Its scheme and host, which match in any case. */
  readonly origin: RegExp
  readonly path: string
  readonly isSchemeOnly: boolean
  readonly length: number
}

/** As in React Navigation, `*` stands for any scheme, or for one or more labels of a host. */
function toHead(prefix: string): Head {
  if (prefix === '*') {
    return { origin: RegExp(`^${SCHEME}//?`, 'i'), path: '', isSchemeOnly: true, length: 0 }
  }
  // `myapp:`, `myapp://` and `myapp:///` are one prefix, as they are in React Navigation.
  const [, scheme] = SCHEME_ONLY.exec(prefix) ?? []
  if (scheme) {
    const origin = RegExp(`^${escapeRegExp(scheme)}/{0,2}`, 'i')
    return { origin, path: '', isSchemeOnly: true, length: scheme.length }
  }
  const [, origin, path] = PREFIX.exec(prefix) ?? []
  if (origin === undefined) {
    throw new RouteError(
      'INVALID_OPTION',
      `The prefix "${prefix}" must be like "https://shop.example", "https://*.shop.example", "myapp://", "/app" or "*"`,
    )
  }
  const source = escapeRegExp(origin).replaceAll('*', '[^/?#\\\\]+')
  return {
    origin: RegExp(`^${source}`, 'i'),
    path: path.replace(/\/$/, '').replace(/[^!-~]+/g, encodeURI),
    isSchemeOnly: false,
    length: prefix.length,
  }
}

function takeOff({ origin, path, isSchemeOnly }: Head, url: string): string | undefined {
  const at = origin.exec(url)?.[0].length
  if (at === undefined || !url.startsWith(path, at)) return undefined
  const tail = url.slice(at + path.length)
  if (!isSchemeOnly && !/^([/?#]|$)/.test(tail)) return undefined
  return tail[0] === '/' ? tail : `/${tail}`
}

/**
 * Makes a function that returns a URL's path, query and fragment if it has a known prefix, or else
 * `undefined`.
 */
export function createOwnPart(
  prefixes: readonly string[] = [],
): (url: string) => string | undefined {
  const heads = [prefixes]
    .flat()
    .map(toHead)
    .sort((a, b) => b.length - a.length)
  return (url) => {
    let rest: string | undefined
    for (const head of heads) rest ??= takeOff(head, url)
    rest ??= url[0] === '/' ? url : undefined
    // A browser reads `//host` and `/\host` as another origin, and first drops tabs and line
    // breaks.
    const second = rest?.[1] ?? ' '
    return second === '/' || second === '\\' || second < ' ' ? undefined : rest
  }
}
