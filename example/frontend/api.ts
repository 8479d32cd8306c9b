import { createClient } from 'route-contract/client'
import { contract } from '../contract.js'

export const api = createClient(contract.api, { timeout: 10_000 })
