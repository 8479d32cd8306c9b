import express from 'express'
import { answer } from '../api.js'
import { listenWithExpress } from '../listen.js'

export function start(routes) {
  const app = express()
  for (const { name, base } of routes) {
    app.get(`${base}/:id`, (req, res) => {
      const { q, page } = req.query
      res.json(answer(name, Number(req.params.id), { q, page: Number(page) }))
    })
  }
  return listenWithExpress(app)
}
