import express from 'express'
import { expressContract } from 'route-contract/express'
import { answer } from '../api.js'
import { listenWithExpress } from '../listen.js'
import { ourContract } from '../our-contract.js'

export function start(routes) {
  // The adapter logs the broken answer that the checks ask for. A real failure shows as a status.
  console.error = () => {}
  const handlers = Object.fromEntries(
    routes.map(({ name }) => [
      name,
      (req, res) => void res.json(answer(name, req.params.id, req.query)),
    ]),
  )
  return listenWithExpress(express().use(expressContract(ourContract(routes), handlers)))
}
