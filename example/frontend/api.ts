import { createClient, retry } from 'route-contract/client'
import { contract } from '../contract.js'

export const api = createClient(contract.api, {
  use: [retry()],
  checkResponses: true,
  timeout: 10_000,
})
