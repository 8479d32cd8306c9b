import Fastify from 'fastify'
import { compareContracts } from 'route-contract/changes'
import { fastifyContract } from 'route-contract/fastify'
import assert from 'node:assert/strict'
import { cpuTime } from '../harness/cpu-time.js'
import { listRoutes } from '../server/api.js'
import { ourContract, ourHandlers } from '../server/our-contract.js'

/** `changed` routes take shorter text than they did. */
export function setUp({ routes: count, changed }) {
  const routes = listRoutes(count)
  const edited = routes.map((route, index) =>
    index < changed ? { ...route, maxLength: 50 } : route,
  )
  const [old, now] = [routes, edited].map(ourContract)
  const start = () =>
    Fastify()
      .register(fastifyContract(now, ourHandlers(routes)))
      .ready()
  const compare = () =>
    assert.equal(compareContracts(old, now).filter(({ example }) => example).length, changed)
  return {
    async measure() {
      const before = cpuTime()
      await (changed === undefined ? start() : compare())
      return { cpu: cpuTime() - before }
    },
  }
}
