import type { FastifyInstance, RouteHandlerMethod } from 'fastify'
import type { Route } from '../../shared/contract/route.js'
import type { Segment } from '../../shared/pattern/parse-pattern.js'
import { splitPath } from '../../shared/pattern/percent.js'
import type { Variant } from '../../shared/pattern/route-tree.js'
import { splitSegment } from '../../shared/pattern/split-segment.js'
import { foldCase, foldSegment, type PathFinder } from '../../shared/read/path-finder.js'
import { splitTarget } from '../common/target.js'
import type { Binding } from '../handlers/bind-handlers.js'
import type { RequestErrorStatuses } from '../openapi/operation.js'
import type { Mount } from '../response/mounts.js'
import { toPattern } from './fastify-url.js'

export type FastifyBinding = Binding<RouteHandlerMethod>

/** The key for the mount and the variant in a Fastify route's `config`. */
export const ROUTE_INFO = Symbol('route-contract.route-info')

interface RouteInfo {
  readonly mount: FastifyMount
  readonly variant: Variant<FastifyBinding>
}

export const routeInfoOf = (config: object | undefined): RouteInfo | undefined =>
  (config as { [ROUTE_INFO]?: RouteInfo } | undefined)?.[ROUTE_INFO]

interface RouterSettings {
  caseSensitive: boolean
  ignoreTrailingSlash: boolean
  ignoreDuplicateSlashes: boolean
  useSemicolonDelimiter: boolean
  maxParamLength: number
}

/**
 * Reads the router's settings. They can be set at the top level or in `routerOptions`, and either
 * may show a stale default, so a non-default value wins.
 */
function routerSettingsOf({ initialConfig }: FastifyInstance): RouterSettings {
  const settings: Record<string, unknown> = {
    caseSensitive: true,
    ignoreTrailingSlash: false,
    ignoreDuplicateSlashes: false,
    useSemicolonDelimiter: false,
    maxParamLength: 100,
  }
  const sources = [initialConfig.routerOptions ?? {}, initialConfig] as Record<string, unknown>[]
  for (const [name, defaultValue] of Object.entries(settings)) {
    settings[name] =
      sources
        .map((source) => source[name])
        .find((value) => value !== undefined && value !== defaultValue) ?? defaultValue
  }
  return settings as unknown as RouterSettings
}

/** A contract under one Fastify prefix. It reads a request's URL as that app's router does. */
export class FastifyMount implements Mount {
  readonly prefix: string
  readonly basePath: string
  readonly routes: Route[]
  readonly router: RouterSettings
  /** The prefix's segments, in Fastify's syntax without regular expressions. */
  readonly prefixSegments: string[]
  /** The names of the prefix's params. */
  readonly paramNames: string[]

  constructor(
    scope: FastifyInstance,
    readonly bindings: FastifyBinding[],
    readonly finder: PathFinder<FastifyBinding>,
    /** The request error statuses that @fastify/swagger lists. */
    readonly requestErrorStatuses: RequestErrorStatuses | undefined,
  ) {
    this.prefix = scope.prefix
    this.basePath = bindings[0]?.settings.basePath ?? ''
    this.routes = bindings.map(({ route }) => route)
    this.router = routerSettingsOf(scope)
    this.prefixSegments = toPattern(scope.prefix).split('/').slice(1)
    const withoutColons = this.prefixSegments.join('/').replaceAll('::', '')
    this.paramNames = Array.from(withoutColons.matchAll(/:(\w+)/g), ([, name]) => name)
  }

  private toPathAndQuery(target: string): { path: string; query: string } {
    const pieces = splitTarget(target, this.router.useSemicolonDelimiter)
    if (this.router.ignoreDuplicateSlashes) pieces.path = pieces.path.replace(/\/\/+/g, '/')
    return pieces
  }

  /**
   * Splits a request target into its query and its decoded path segments: `before` for the prefix,
   * and `pathSegments` for the rest.
   */
  split(target: string): { before: string[]; pathSegments: string[]; query: string } {
    const { path, query } = this.toPathAndQuery(target)
    const pathSegments = splitPath(path)
    const before = pathSegments.splice(0, this.prefixSegments.length)
    if (!pathSegments.length) pathSegments.push('')
    return { before, pathSegments, query }
  }

  /** The route that a request target matches by the contract's own rules. */
  find(method: string, target: string): Variant<FastifyBinding> | undefined {
    const pathSegments = this.toPathAndQuery(target).path.split('/')
    const path = `/${pathSegments.slice(this.prefixSegments.length + 1).join('/')}`
    return this.finder.find(method, path, [], {
      slash: this.router.ignoreTrailingSlash,
      letterCase: !this.router.caseSensitive,
    })
  }

  /**
   * The texts of a variant's params, from a path that Fastify's router matched to it; `undefined`
   * if one is empty, which that router allows.
   */
  textsOf(segments: Segment[], pathSegments: string[]): string[] | undefined {
    const texts: string[] = []
    for (let index = 0; index < segments.length; index++) {
      const segment = segments[index]
      const part = pathSegments[index]
      if (segment.mark === '*') texts.push(pathSegments.slice(index).join('/'))
      else if (!segment.names.length) continue
      else if (!part) return
      else if (segment.texts.length === 2 && !segment.texts[0] && !segment.texts[1]) {
        texts.push(part)
      } else {
        const values =
          splitSegment(segment.texts, part) ??
          splitSegment(foldSegment(segment).texts, part, foldCase(part))
        if (!values) return
        texts.push(...values)
      }
    }
    return texts
  }
}
