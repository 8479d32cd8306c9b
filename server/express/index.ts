export { expressContract, type ExpressOptions } from './express-contract.js'
export type { ExpressHandler, ExpressHandlers } from './express-types.js'
