import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import type { Route } from '../../shared/contract/route.js'
import { toRoute } from '../../shared/contract/to-route.js'
import { writeUrl, type UrlParts } from '../../shared/write/write-url.js'
import { redirectStatus, type Current, type Mounts } from '../response/mounts.js'
import { placeOf, type FastifyMount } from './fastify-mount.js'
import { toPattern } from './fastify-url.js'

function currentOf(request: FastifyRequest): Current<FastifyMount> {
  const { url = '', config } = request.routeOptions
  const place = placeOf(config)
  const texts = { ...(request.params as object) } as Record<string, unknown>
  if (place) {
    // `request.params` is decoded, and another route's schema may differ, so take the text from the
    // URL.
    const values =
      place.mount.textsOf(place.variant.segments, place.mount.split(request.url).parts) ?? []
    place.variant.names.forEach((name, index) => (texts[name] = values[index]))
  }
  return {
    mount: place?.mount,
    pattern: place ? place.mount.prefix.replace(/\/$/, '') + place.variant.item.route.path : url,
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

/** Gives `reply.href` and `reply.redirectTo` to a scope and all inside it. */
export function decorateRedirects(scope: FastifyInstance, mounts: Mounts<FastifyMount>): void {
  if (scope.hasReplyDecorator('redirectTo')) return
  function href(this: FastifyReply, target: Route | string, input?: UrlParts): string {
    return mounts.href(target, input, currentOf(this.request))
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
