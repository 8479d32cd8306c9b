import { toOpenApi } from 'route-contract/openapi'
import { contract } from '../contract.js'

export const openApiDocument = toOpenApi(contract.api, {
  info: { title: 'The Bookshop API', version: '1.0.0' },
})
