import type { Group } from '../../shared/contract/define-contract.js'
import type { Variant } from '../../shared/pattern/route-tree.js'
import { PathFinder } from '../../shared/read/path-finder.js'
import { RouteError } from '../../shared/route-error.js'
import { toPlainPath, type Settings } from '../common/options.js'
import { splitTarget } from '../common/target.js'
import { bindHandlers } from '../handlers/bind-handlers.js'
import { hrefWithin, Mounts, type Mount } from '../response/mounts.js'
import { callAsFetch } from './as-fetch.js'
import { IncomingRequest } from './fetch-request.js'
import type { FetchServe } from './fetch-types.js'
import { FetchContext, type FetchBinding, type Hook } from './fetch-context.js'
import { errorResponse } from './to-response.js'

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']

function hooksOf({ options, name }: FetchBinding): Hook[] {
  const hooks = options.flatMap(({ onRequest }) => onRequest ?? [])
  if (hooks.every((hook) => typeof hook === 'function')) return hooks as Hook[]
  throw new RouteError('INVALID_HANDLERS', 'has an onRequest hook that is not a function', {
    route: name,
  })
}

/** Creates the function that serves a contract. This is the untyped core of `fetchContract`. */
export function createServe(
  contract: Group,
  handlers: unknown,
  settings: Settings,
  givenPrefix: string | undefined,
): FetchServe {
  const prefix = toPlainPath('prefix', givenPrefix)
  const bindings: FetchBinding[] = bindHandlers(
    contract,
    handlers,
    settings,
    (key) => key === 'onRequest',
  )
  const hooks = new Map(bindings.map((binding) => [binding, hooksOf(binding)]))
  const finder = new PathFinder(bindings)
  const mounts = new Mounts<Mount>()
  mounts.add({
    prefix: '',
    basePath: settings.basePath,
    routes: bindings.map(({ route }) => route),
  })

  function find(
    method: string,
    path: string,
    texts: string[] = [],
  ): Variant<FetchBinding> | undefined {
    const own = path.startsWith(prefix) ? path.slice(prefix.length) || '/' : ''
    return own[0] === '/' ? finder.find(method, own, texts) : undefined
  }

  function noRouteResponse(method: string, path: string): Response {
    const allow = METHODS.filter((other) => find(other, path)).join(', ')
    return allow
      ? errorResponse(405, 'Method Not Allowed', method === 'HEAD', { allow })
      : errorResponse(404, 'Not Found', method === 'HEAD')
  }

  function handle(raw: Request, platform: unknown[]): Promise<Response> {
    const { path, query } = splitTarget(raw.url)
    const texts: string[] = []
    const variant = find(raw.method, path, texts)
    if (!variant) return Promise.resolve(noRouteResponse(raw.method, path))
    const { item: binding, names } = variant
    const request = new IncomingRequest(
      raw,
      platform,
      binding.route,
      query ? `${path}?${query}` : path,
    )
    const href = hrefWithin(mounts, binding.route, names, texts, () => prefix)
    return new Promise((respond) => {
      new FetchContext(binding, request, href, respond).start(
        { names, texts, query, request },
        hooks.get(binding)!,
      )
    })
  }

  function serve(request: Request | string | URL, ...platform: unknown[]): Promise<Response> {
    const isUrl = typeof request === 'string' || request instanceof URL
    return isUrl
      ? callAsFetch((raw) => handle(raw, []), request, platform[0] as RequestInit)
      : handle(request, platform)
  }

  return Object.assign(serve, {
    serves: ({ method, url }: Request) => !!find(method, splitTarget(url).path),
  })
}
