import { serveWithOrpc } from '../../server/orpc-on-fastify.js'
import { orpcRouter } from '../orpc-router.js'

export const start = () => serveWithOrpc(orpcRouter())
