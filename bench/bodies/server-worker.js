import { cpuTime } from '../harness/cpu-time.js'

export async function setUp({ app, library }) {
  const port = await (await import(`./apps/${app}.js`)).start(library)
  return { port: () => port, cpu: cpuTime }
}
