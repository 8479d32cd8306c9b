export type { ServerOptions } from '../common/options.js'
export { fastifyContract } from './fastify-contract.js'
export type {
  ContractReply,
  ContractRequest,
  EarlyRequest,
  FastifyHandler,
  FastifyHandlers,
  FastifyOptions,
  FastifyVerifiers,
} from './fastify-types.js'
