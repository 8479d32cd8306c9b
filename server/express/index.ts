export { expressContract, type ExpressOptions } from './express-contract.js'
export type {
  ContractResponse,
  EarlyRequest,
  EarlyResponse,
  ExpressHandler,
  ExpressHandlers,
  ExpressVerifiers,
} from './express-types.js'
