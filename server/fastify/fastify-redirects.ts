import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import type { Route } from '../../shared/contract/route.js'
import { toRoute } from '../../shared/contract/to-route.js'
import { writeUrl, type UrlParts } from '../../shared/write/write-url.js'
import { redirectStatus, type CurrentRequest, type Mounts } from '../response/mounts.js'
import { routeInfoOf, type FastifyMount } from './fastify-mount.js'
import { toPattern } from './fastify-url.js'

function toCurrentRequest(request: FastifyRequest): CurrentRequest<FastifyMount> {
  const { url = '', config } = request.routeOptions
  const info = routeInfoOf(config)
  const texts = { ...(request.params as object) } as Record<string, unknown>
  if (info) {
    // `request.params` is decoded, and another route's schema may differ, so take the text from the
    // URL.
    const values =
      info.mount.textsOf(info.variant.segments, info.mount.split(request.url).pathSegments) ?? []
    info.variant.names.forEach((name, index) => (texts[name] = values[index]))
  }
  return {
    mount: info?.mount,
    pattern: info ? info.mount.prefix.replace(/\/$/, '') + info.variant.item.route.path : url,
    texts,
    prefixOf: ({ prefix }) =>
      toPattern(prefix) && writeUrl(toRoute(toPattern(prefix)), { params: texts }),
    keepsSlash: (mount, route) =>
      mount.prefix.endsWith('/') ||
      mount.bindings.some(
        (binding) =>
          binding.route === route &&
          binding.options.some((options) => options.prefixTrailingSlash === 'slash'),
      ),
  }
}

/** Adds `reply.href` and `reply.redirectTo` to a scope and its children. */
export function decorateRedirects(scope: FastifyInstance, mounts: Mounts<FastifyMount>): void {
  if (scope.hasReplyDecorator('redirectTo')) return
  function href(this: FastifyReply, target: Route | string, input?: UrlParts): string {
    return mounts.href(target, input, toCurrentRequest(this.request))
  }
  function redirectTo(
    this: FastifyReply,
    target: Route | string,
    input?: UrlParts,
    status?: number,
  ): FastifyReply {
    return this.redirect(
      href.call(this, target, input),
      redirectStatus(target, this.request.method, status),
    )
  }
  // The generics of the declared methods only check a caller's arguments.
  scope.decorateReply('href', href as FastifyReply['href'])
  scope.decorateReply('redirectTo', redirectTo as FastifyReply['redirectTo'])
}
