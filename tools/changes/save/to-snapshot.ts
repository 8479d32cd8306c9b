import { acceptsUndefined } from '../../../server/openapi/absent-body.js'
import { declaredAs } from '../../../shared/contract/body.js'
import { asContract, listRoutes, type Group } from '../../../shared/contract/define-contract.js'
import {
  lostCodecsOf,
  responsesOf,
  schemasOf,
  securityOf,
  type Route,
} from '../../../shared/contract/route.js'
import { RouteError } from '../../../shared/route-error.js'
import { standardOf, type Schema } from '../../../shared/schema/index.js'
import {
  kindError,
  listParts,
  referenceError,
  shapeWithRules,
  someShape,
  stableShape,
  type Shape,
} from '../../../shared/schema/shapes.js'
import { mapValues, VERSION, type Snapshot } from '../../../shared/snapshot/snapshot.js'
import { SchemaStore, type Stored } from './schema-store.js'

/** What is computed once for a schema, however many routes use it. */
interface SchemaInfo {
  readonly shape: Shape
  /** The paths of its codecs. */
  readonly codecs: string[][]
}

/** Saves one route. The result becomes a `SavedRoute` when it is serialized to JSON. */
class RouteSaver {
  private readonly codecs = new Set<string>()

  constructor(
    private readonly route: Route,
    private readonly store: SchemaStore,
    private readonly infos: Map<Schema, SchemaInfo>,
  ) {}

  save(): object {
    const { route } = this
    const { method, path, spec } = route
    if (lostCodecsOf(route)) {
      throw new RouteError('INVALID_CONTRACT', 'comes from a snapshot; give that snapshot itself', {
        route: route.name,
      })
    }
    const security = securityOf(route).map(([name, { schemes, isOptional }]) => [
      name,
      {
        schemes: schemes.map((scheme) => ({ ...scheme, format: undefined })),
        optional: isOptional || undefined,
      },
    ])
    const responses = mapValues(Object.fromEntries(responsesOf(route)), (given, status) =>
      this.body(`responses.${status}`, given, true),
    )
    return {
      method,
      path,
      params: this.schema('params', schemasOf(route, 'params')),
      query: this.schema('query', [spec.query]),
      headers: this.schema('headers', schemasOf(route, 'headers')),
      body: declaredAs(spec.body).contentType && this.body('body', spec.body, false),
      responses: Object.keys(responses).length ? responses : undefined,
      security: security.length ? Object.fromEntries(security) : undefined,
      hash: spec.hash,
      state: this.schema('state', [spec.state]),
      codecs: this.codecs.size ? [...this.codecs] : undefined,
    }
  }

  private analyze(field: string, schema: Schema): Shape {
    let info = this.infos.get(schema)
    if (!info) {
      let schemaError = kindError(schema)
      const shape = schemaError ? {} : stableShape(schema, shapeWithRules)
      let hasCodec = false
      someShape([shape], (inner) => {
        hasCodec ||= !!inner['~codec']
        return (schemaError ??= referenceError(inner))
      })
      if (schemaError) {
        throw new RouteError('INVALID_SCHEMA', `${field} ${schemaError}`, {
          route: this.route.name,
        })
      }
      const coded = hasCodec ? listParts(shape).filter((part) => part.shape['~codec']) : []
      this.infos.set(schema, (info = { shape, codecs: coded.map(({ path }) => path.map(String)) }))
    }
    for (const path of info.codecs) this.codecs.add([field, ...path].join('.'))
    return info.shape
  }

  /** Stores all the schemas that apply to a part as one. */
  private schema(field: string, schemas: (Schema | undefined)[]): Stored | undefined {
    const shapes = schemas
      .filter((schema) => schema !== undefined)
      .map((schema) => this.analyze(field, schema))
    if (shapes.length > 1) return this.store.add({ allOf: shapes })
    return shapes[0] && this.store.add(shapes[0])
  }

  private body(field: string, given: Schema | null | undefined, isResponse: boolean): object {
    const { kind, contentType, schema, headers, idOf } = declaredAs(given)
    const shape = schema && this.analyze(field, schema)
    const isStrict =
      isResponse &&
      shape &&
      standardOf(schema) &&
      someShape([shape], (inner) => inner.additionalProperties === false)
    return {
      kind,
      contentType: schema ? undefined : contentType,
      schema: this.schema(field, [schema]),
      headers: this.schema(`${field}.headers`, [headers]),
      optional: (shape && !kind && acceptsUndefined(schema, isResponse)) || undefined,
      ids: idOf && true,
      strict: isStrict || undefined,
    }
  }
}

/**
 * A contract as plain JSON, for `compareContracts` and `fromSnapshot`. It describes the wire
 * format, and is deterministic.
 *
 * @throws RouteError `INVALID_CONTRACT`, or `INVALID_SCHEMA` for a schema that cannot be read.
 * @example
 * writeFileSync('contract.json', JSON.stringify(toSnapshot(contract), null, 2))
 */
export function toSnapshot(contract: Group): Snapshot {
  const store = new SchemaStore()
  const infos = new Map<Schema, SchemaInfo>()
  const routes = mapValues(Object.fromEntries(listRoutes(asContract(contract))), (route) =>
    new RouteSaver(route, store, infos).save(),
  )
  return JSON.parse(JSON.stringify({ version: VERSION, routes, schemas: store.nameAll() }))
}
