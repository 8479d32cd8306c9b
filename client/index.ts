export type { Client, ClientOptions, ClientResult, Endpoint } from './fetch/client-types.js'
export { createClient } from './fetch/create-client.js'
