import { localResponses } from '../response/web-response.js'

type Handle = (request: Request) => Promise<Response>

/** The base for relative URLs. */
const ORIGIN = 'http://localhost'

const MAX_REDIRECTS = 20

/** The request that follows a redirect, as the Fetch standard makes it. */
function afterRedirect(init: RequestInit, status: number): RequestInit {
  const method = init.method?.toUpperCase() ?? 'GET'
  const becomesGet = status === 303 ? method !== 'HEAD' : status <= 302 && method === 'POST'
  if (!becomesGet) return init
  const headers = new Headers(init.headers)
  for (const name of ['content-type', 'content-length', 'content-encoding']) headers.delete(name)
  return { ...init, method: 'GET', headers, body: null }
}

/** Copies a response, so that aborting the signal errors its body and cancels the source. */
function withAbortSignal(response: Response, signal: AbortSignal | null | undefined): Response {
  const { body } = response
  return new Response(
    signal ? body?.pipeThrough(new TransformStream(), { signal }) : body,
    response,
  )
}

/**
 * Calls a handler as `fetch` would call a server. A redirect to another origin is not followed,
 * since there is no network here.
 */
export async function callAsFetch(
  handle: Handle,
  target: string | URL,
  given: RequestInit = {},
): Promise<Response> {
  let url = new URL(target, ORIGIN)
  let init = given
  for (let count = 0; count <= MAX_REDIRECTS; count++) {
    init.signal?.throwIfAborted()
    const response = await handle(new Request(url, init))
    const location =
      [301, 302, 303, 307, 308].includes(response.status) && response.headers.get('location')
    if (location && init.redirect === 'error') throw TypeError(`${url.pathname} has redirected`)
    const next = location && init.redirect !== 'manual' ? new URL(location, url) : undefined
    if (next?.origin !== url.origin) {
      const copy = withAbortSignal(response, init.signal)
      localResponses.add(copy)
      return Object.defineProperties(copy, {
        url: { value: url.href },
        redirected: { value: count > 0 },
      })
    }
    await response.body?.cancel()
    url = next
    init = afterRedirect(init, response.status)
  }
  throw TypeError(`${target} has redirected more than ${MAX_REDIRECTS} times`)
}
