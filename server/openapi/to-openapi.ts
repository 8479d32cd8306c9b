import { checkRoute } from '../../shared/contract/check-route.js'
import { asContract, listRoutes, type Group } from '../../shared/contract/define-contract.js'
import { PathFinder } from '../../shared/read/path-finder.js'
import { RouteError } from '../../shared/route-error.js'
import type { JsonSchema } from '../../shared/schema/index.js'
import { validatorOf } from '../common/validator-of.js'
import { Components } from './components.js'
import { dialectOf, downgrade, downgradeOperation } from './downgrade.js'
import { describeOperation, toTemplate } from './operation.js'
import type { RequestErrorStatuses } from './responses.js'
import { SecuritySchemes } from './security-schemes.js'

/** The top-level fields of a document. `paths` and `components` are added to, not replaced. */
export interface OpenApiOptions {
  info: { title: string; version: string; [field: string]: unknown }
  /** The version of OpenAPI. Default: `'3.1.0'`. With one such as `'3.0.3'`, schemas are in its dialect. */
  openapi?: unknown
  /**
   * The request error statuses that each operation lists. Default: 400, 401, 413 and 415, where
   * they can happen. Leave out those that your `mapError` replaces.
   */
  refusals?: RequestErrorStatuses | undefined
  paths?: Record<string, object>
  components?: { schemas?: Record<string, unknown>; [kind: string]: unknown }
  [field: string]: unknown
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a document is read freely, and passed to tools that each have their own type for it
type Json = any

export interface OpenApiDocument {
  openapi: string
  info: OpenApiOptions['info']
  paths: Record<string, Record<string, Json>>
  components: { schemas: Record<string, Json>; [kind: string]: Json }
  [field: string]: Json
}

/**
 * Describes a contract as an OpenAPI 3.1 or 3.0 document of plain JSON.
 *
 * @throws RouteError `INVALID_SCHEMA` or `INVALID_CONTRACT`, as a server would, or `INVALID_OPTION`
 * without `info`.
 * @example
 * const info = { title: 'Bookshop', version: '1.0.0' }
 * const document = toOpenApi(contract, { info, servers: [{ url: '/api' }] })
 */
export function toOpenApi(contract: Group, options: OpenApiOptions): OpenApiDocument {
  if (typeof options?.info?.title !== 'string' || typeof options.info.version !== 'string') {
    throw new RouteError(
      'INVALID_OPTION',
      'toOpenApi needs { info: { title, version } }, both strings',
    )
  }
  const entries = Array.from(listRoutes(asContract(contract)), ([name, route]) => ({
    name,
    route,
    method: route.method,
  }))
  for (const { route } of entries) checkRoute(route, validatorOf)
  const { refusals: requestErrorStatuses, openapi = '3.1.0', ...fields } = options
  const dialect = dialectOf(`${openapi}`)
  const adapt = (schema: JsonSchema): JsonSchema => (dialect ? downgrade(schema, dialect) : schema)
  const components = new Components({ ...options.components?.schemas }, undefined, adapt)
  const schemes = new SecuritySchemes({ ...(options.components?.securitySchemes as object) })
  const paths: OpenApiDocument['paths'] = structuredClone(options.paths ?? {})
  const firstOfShape = new Map<string, { template: string; names: string[] }>()

  for (const { item, segments, names } of new PathFinder(entries).variants) {
    const { name, route } = item
    const operation = describeOperation(name, route, segments, {
      components,
      schemes,
      requestErrorStatuses,
    })
    if (dialect) downgradeOperation(operation, dialect)
    const method = route.method.toLowerCase()
    const own = { template: toTemplate(segments), names }
    // OpenAPI forbids templates that differ only in param names, so later routes reuse the first
    // route's names.
    const shape = own.template.replace(/\{\w+\}/g, '{}')
    if (!firstOfShape.has(shape)) firstOfShape.set(shape, own)
    let chosen = firstOfShape.get(shape)!
    // Only a wildcard and a param in the same position can share both shape and method.
    if (paths[chosen.template]?.[method]) chosen = own
    if (paths[chosen.template]?.[method]) {
      throw new RouteError(
        'INVALID_CONTRACT',
        `${route.method} ${own.template} is in the document twice; rename a param`,
        { route: route.name },
      )
    }
    for (const parameter of operation.parameters ?? []) {
      if (parameter.in === 'path') parameter.name = chosen.names[names.indexOf(parameter.name)]
    }
    ;(paths[chosen.template] ??= {})[method] = operation
  }
  return {
    openapi: `${openapi}`,
    ...fields,
    paths,
    components: {
      ...options.components,
      schemas: JSON.parse(JSON.stringify(components.schemas)),
      ...(Object.keys(schemes.schemes).length > 0 && { securitySchemes: schemes.schemes }),
    },
  }
}
