import type { JsonSchema } from '../../shared/schema/index.js'
import { Components } from '../openapi/components.js'
import { dialectOf, downgrade, toSimple, type Dialect } from '../openapi/downgrade.js'
import type { Operation } from '../openapi/operation.js'
import type { Parameter } from '../openapi/parameters.js'
import { SecuritySchemes } from '../openapi/security-schemes.js'

/** The document that @fastify/swagger is building: OpenAPI 3 or Swagger 2. */
export interface SwaggerTarget {
  openapiObject?: {
    openapi: string
    components: { schemas: Record<string, unknown>; securitySchemes?: object }
  }
  swaggerObject?: { definitions: Record<string, unknown>; securityDefinitions?: object }
}

type ParameterLocation = 'path' | 'query' | 'header' | 'form'

/** Converts the parts of an operation to one document's OpenAPI or Swagger version. */
export class SwaggerDocument {
  readonly components: Components
  readonly schemes: SecuritySchemes
  private readonly dialect: Dialect | undefined
  private readonly ids = new Set<string>()

  constructor(private readonly target: SwaggerTarget) {
    const { openapiObject, swaggerObject } = target
    const own = openapiObject?.components.securitySchemes ?? swaggerObject?.securityDefinitions
    this.schemes = new SecuritySchemes({ ...own }, !openapiObject)
    const adapt = (schema: JsonSchema): JsonSchema => this.schema(schema)
    this.dialect = openapiObject ? dialectOf(openapiObject.openapi) : '2.0'
    this.components = openapiObject
      ? new Components(openapiObject.components.schemas, undefined, adapt)
      : new Components(swaggerObject!.definitions, '#/definitions/', adapt)
  }

  /** Adds the security schemes to the document, which omits them until an operation needs one. */
  listSchemes(): void {
    const { openapiObject, swaggerObject } = this.target
    if (openapiObject) openapiObject.components.securitySchemes = this.schemes.schemes
    else swaggerObject!.securityDefinitions = this.schemes.schemes
  }

  /** An id must be unique, though a contract may be mounted twice. */
  uniqueId(wanted: string): string {
    const id = this.ids.has(wanted) ? `${wanted}_${this.ids.size}` : wanted
    this.ids.add(id)
    return id
  }

  parameters(all: Parameter[], where: Parameter['in']): object | undefined {
    const own = all.filter((parameter) => parameter.in === where)
    if (!own.length) return undefined
    return {
      type: 'object',
      properties: Object.fromEntries(
        own.map(({ name, schema }) => [name, this.field(schema, where)]),
      ),
      required: own.filter(({ required }) => required).map(({ name }) => name),
    }
  }

  body({ requestBody }: Operation): object | undefined {
    const [type, { schema } = { schema: {} }] = Object.entries(requestBody?.content ?? {})[0] ?? []
    if (!type) return undefined
    if (this.dialect !== '2.0' || !/form-data|urlencoded/.test(type)) {
      return { consumes: [type], body: this.schema(schema) }
    }
    const { properties = {}, required } =
      typeof schema.$ref === 'string' ? this.components.resolve(schema.$ref) : schema
    const fields = Object.entries(properties as Record<string, JsonSchema>).map(([name, field]) => [
      name,
      this.field(field, 'form'),
    ])
    return {
      consumes: [type],
      body: { type: 'object', properties: Object.fromEntries(fields), required },
    }
  }

  response({ description, content, headers }: Operation['responses'][string]): object {
    const types = Object.entries(content ?? {}).map(
      ([type, { schema }]) => [type, { schema: this.schema(schema) }] as const,
    )
    const body =
      this.dialect === '2.0'
        ? types[0]?.[1].schema
        : content && { content: Object.fromEntries(types) }
    const fields = Object.entries(headers ?? {}).map(([name, { schema }]) => [
      name,
      this.field(schema, 'header'),
    ])
    return {
      ...(body ?? { type: 'null' }),
      description,
      ...(headers && { headers: Object.fromEntries(fields) }),
    }
  }

  schema(schema: JsonSchema): JsonSchema {
    return this.dialect ? downgrade(schema, this.dialect) : schema
  }

  private field(schema: JsonSchema, where: ParameterLocation): JsonSchema {
    if (this.dialect !== '2.0') return this.schema(schema)
    const simple = toSimple(this.schema(schema), (ref) => this.components.resolve(ref))
    const isFile = [simple, simple.items as JsonSchema].some((json) => json?.format === 'binary')
    if (where === 'form' && isFile) return { contentEncoding: 'binary' }
    const repeats = simple.type === 'array' && (where === 'query' || where === 'form')
    return repeats ? { ...simple, collectionFormat: 'multi' } : simple
  }
}
