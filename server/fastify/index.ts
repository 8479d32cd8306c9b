export type { ServerOptions } from '../options.js'
export { fastifyContract } from './fastify-contract.js'
export type { FastifyHandler, FastifyHandlers } from './fastify-types.js'
