import { initContract } from '@ts-rest/core'
import { initServer } from '@ts-rest/fastify'
import Fastify from 'fastify'
import { z } from 'zod'
import { listenWithFastify } from '../../server/listen.js'
import { answerTo, BODIES, receiptFor } from '../values.js'
import { toCents, zodSchemas } from '../zod-schemas.js'

export function start() {
  const schemas = zodSchemas(z, z.number().transform(toCents))
  const routes = {}
  const handlers = {}
  for (const [name, { posted }] of Object.entries(BODIES)) {
    const path = `/${name}`
    routes[name] = posted
      ? { method: 'POST', path, body: schemas[name], responses: { 200: schemas.receipt } }
      : { method: 'GET', path, responses: { 200: schemas[name] } }
    handlers[name] = async ({ body, query }) => ({
      status: 200,
      body: posted ? receiptFor(body) : answerTo(name, query.broken),
    })
  }
  const server = initServer()
  const router = server.router(initContract().router(routes), handlers)
  return listenWithFastify(Fastify().register(server.plugin(router), { responseValidation: true }))
}
