import { cpuTime } from '../harness/cpu-time.js'
import { listRoutes } from './api.js'

export async function setUp({ app, routes }) {
  const { start } = await import(`./apps/${app}.js`)
  const port = await start(listRoutes(routes))
  return {
    port: () => port,
    usage: () => ({
      cpu: cpuTime(),
      memory: process.memoryUsage.rss(),
      elapsed: performance.now() * 1e6,
    }),
  }
}
