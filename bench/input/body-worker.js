import express from 'express'
import Fastify from 'fastify'
import { expressContract } from 'route-contract/express'
import { fastifyContract } from 'route-contract/fastify'
import { countAllocation } from '../harness/allocation.js'
import { cpuTime } from '../harness/cpu-time.js'
import { listenWithExpress, listenWithFastify } from '../server/listen.js'
import { bodies, COUNTERS } from './contract.js'

const handlers = (toHandler) =>
  Object.fromEntries(Object.entries(COUNTERS).map(([name, count]) => [name, toHandler(count)]))

const SERVERS = {
  Fastify: () =>
    listenWithFastify(
      Fastify().register(
        fastifyContract(
          bodies,
          handlers((count) => async (request) => count(request.body)),
        ),
      ),
    ),
  Express: () =>
    listenWithExpress(
      express().use(
        expressContract(
          bodies,
          handlers((count) => (req, res) => void res.json(count(req.body))),
        ),
      ),
    ),
}

export async function setUp({ framework }) {
  const port = await SERVERS[framework]()
  let allocated
  let start
  return {
    port: () => port,
    begin() {
      allocated = countAllocation()
      start = cpuTime()
    },
    end: () => ({ cpu: cpuTime() - start, memory: allocated() }),
  }
}
