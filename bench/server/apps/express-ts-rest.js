import { createExpressEndpoints, initServer } from '@ts-rest/express'
import express from 'express'
import { listenWithExpress } from '../listen.js'
import { tsRestContract, tsRestHandlers } from '../ts-rest-contract.js'

export function start(routes) {
  const app = express()
  const contract = tsRestContract(routes)
  createExpressEndpoints(contract, initServer().router(contract, tsRestHandlers(routes)), app, {
    responseValidation: true,
    logInitialization: false,
  })
  return listenWithExpress(app)
}
