import { toOpenApi } from 'route-contract/openapi'
import { contract } from '../contract.js'
import { DEMO } from './accounts.js'

export const openApiDocument = toOpenApi(contract.api, {
  info: {
    title: 'The Bookshop API',
    version: '1.0.0',
    description: `To add and remove books, press Authorize and give the token \`${DEMO.token}\`.`,
  },
})
