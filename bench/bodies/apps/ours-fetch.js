import { fetchContract } from 'route-contract/fetch'
import { listenWithFetch } from '../../server/listen-with-fetch.js'
import { ourContract, ourHandlers } from '../our-contracts.js'

export const start = (library) => listenWithFetch(fetchContract(ourContract(library), ourHandlers))
