import { fetchContract } from 'route-contract/fetch'
import { listenWithFetch } from '../listen-with-fetch.js'
import { ourContract, ourHandlers } from '../our-contract.js'

export const start = (routes) =>
  listenWithFetch(fetchContract(ourContract(routes), ourHandlers(routes)))
