// Fastify's router allows empty params, and sees each mixed segment as one param. Where that could
// make it choose a different route than the contract would, the route gets a constraint that
// applies the contract's rules. The router itself then picks the right route, and so the right
// hooks run.

import type { IncomingMessage } from 'node:http'
import type { FastifyInstance } from 'fastify'
import type { Segment } from '../../shared/pattern/parse-pattern.js'
import type { Listed, Variant } from '../../shared/pattern/route-tree.js'
import { isMixed } from './fastify-url.js'

const CONSTRAINT = 'contractRoute'

type Candidate = Variant<Listed>

const isParam = ({ names, mark }: Segment): boolean => names.length > 0 && mark !== '*'
const isEmpty = ({ names, texts }: Segment): boolean => !names.length && !texts[0]
const isIrregular = ({ segments }: Candidate): boolean =>
  segments.some((segment) => isMixed(segment) || segment.mark === '*' || isEmpty(segment))
const textOf = ({ names, texts }: Segment): string | undefined =>
  names.length ? undefined : texts[0].toLowerCase()
const methodOf = ({ item: { method } }: Candidate): string => (method === 'HEAD' ? 'GET' : method)

/** Whether Fastify's router could match `own` for a path that belongs to `other`. */
function couldShadow(own: Segment[], other: Segment[]): boolean {
  let risk = false
  for (const [index, segment] of own.entries()) {
    const rival = other[index]
    if (!rival) return false
    if (rival.mark === '*') return risk || own.slice(index).some(isParam)
    if (segment.mark === '*') return risk
    if (!segment.names.length && !rival.names.length && textOf(segment) !== textOf(rival)) {
      return false
    }
    risk ||= isParam(segment) && (isMixed(rival) || isEmpty(rival))
  }
  return risk && own.length === other.length
}

/** Creates a test for whether one of the routes in `all` needs a constraint. */
export function createConstraintTest(all: readonly Candidate[]): (candidate: Candidate) => boolean {
  // Indexed by first segment, so that the cost stays linear for a typical contract.
  const irregular = new Map<string | undefined, Candidate[]>()
  for (const candidate of all.filter(isIrregular)) {
    const key = textOf(candidate.segments[0])
    if (!irregular.has(key)) irregular.set(key, [])
    irregular.get(key)!.push(candidate)
  }
  return (own) => {
    if (own.segments.some(isMixed)) return true
    const key = textOf(own.segments[0])
    const rivals =
      key === undefined ? [...irregular.values()] : [irregular.get(key), irregular.get(undefined)]
    return rivals.some((list) =>
      list?.some(
        (other) =>
          other !== own &&
          methodOf(other) === methodOf(own) &&
          couldShadow(own.segments, other.segments),
      ),
    )
  }
}

type RouteTest = (request: IncomingMessage) => boolean

/** One app's constraint strategy. It is added to the router by the first route that needs it. */
export class RouteConstraints {
  private readonly tests = new Map<string, RouteTest>()

  /** The constraint for a route that matches a request only if `isBestMatch` returns true. */
  constraintFor(
    scope: FastifyInstance,
    name: string,
    isBestMatch: RouteTest,
  ): Record<string, string> {
    const { tests } = this
    if (!tests.size) {
      const strategy = {
        name: CONSTRAINT,
        // Derive the request itself, so that matching runs only for constrained routes.
        deriveConstraint: (request: IncomingMessage) => request,
        // A store maps a constraint's value to a bit mask of handlers.
        storage() {
          const masks = new Map<string, number>()
          return {
            set: (id: string, mask: number) => void masks.set(id, mask),
            get(key: string | IncomingMessage) {
              if (typeof key === 'string') return masks.get(key) ?? null
              return [...masks].reduce(
                (found, [id, mask]) => (tests.get(id)!(key) ? found | mask : found),
                0,
              )
            },
          }
        },
      }
      // find-my-way's types say that a store holds handlers, but it holds their masks.
      scope.addConstraintStrategy(
        strategy as unknown as Parameters<FastifyInstance['addConstraintStrategy']>[0],
      )
    }
    const id = tests.has(name) ? `${name} ${tests.size}` : name
    tests.set(id, isBestMatch)
    return { [CONSTRAINT]: id }
  }
}
