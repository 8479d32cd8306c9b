export { toOpenApi, type OpenApiDocument, type OpenApiOptions } from './to-openapi.js'
