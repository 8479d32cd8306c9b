export { fetchContract } from './fetch-contract.js'
export type {
  ArrivingRequest,
  ContractReply,
  ContractRequest,
  EarlyReply,
  EarlyRequest,
  FetchHandler,
  FetchHandlers,
  FetchOptions,
  FetchServe,
  FetchVerifiers,
  Sent,
  ServeOrFetch,
  ServeRequest,
} from './fetch-types.js'
