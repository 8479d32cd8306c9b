import { RouteError } from '../route-error.js'

/**
 * Makes a function that gives a URL's path, query and fragment if the URL is ours, and otherwise
 * `undefined`.
 */
export function createOwnPart(
  prefixes: readonly string[] = [],
): (url: string) => string | undefined {
  const heads = [prefixes]
    .flat()
    .map((prefix) => {
      const found = /^([a-z][a-z\d+.-]*:(?:\/\/[^/?#]*)?|(?=\/))([^?#]*)$/i.exec(prefix)
      if (!found) {
        throw new RouteError(
          'INVALID_OPTION',
          `The prefix "${prefix}" must be like "https://shop.example", "myapp://" or "/app"`,
        )
      }
      // A scheme and a host match in any case; a path does not.
      return {
        origin: found[1].toLowerCase(),
        path: found[2].replace(/\/$/, '').replace(/[^!-~]+/g, encodeURI),
        schemeOnly: /:(\/\/)?$/.test(prefix),
      }
    })
    .sort((a, b) => b.origin.length + b.path.length - a.origin.length - a.path.length)

  return (url) => {
    let rest = url[0] === '/' ? url : undefined
    for (const { origin, path, schemeOnly } of heads) {
      if (
        url.slice(0, origin.length).toLowerCase() !== origin ||
        !url.startsWith(path, origin.length)
      ) {
        continue
      }
      const tail = url.slice(origin.length + path.length)
      if (!schemeOnly && !/^([/?#]|$)/.test(tail)) continue
      rest = tail[0] === '/' ? tail : `/${tail}`
      break
    }
    // A browser reads `//host` and `/\host` as another origin, and first drops tabs and line
    // breaks.
    const second = rest?.[1] ?? ' '
    return second === '/' || second === '\\' || second < ' ' ? undefined : rest
  }
}
