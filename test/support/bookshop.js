import { spawn } from 'node:child_process'
import { createInterface } from 'node:readline'
import { root } from './scratch.js'

export const FRAMEWORKS = ['fastify', 'express']

/**
 * Starts a bookshop as `npm start` does once it has built the package, and gives the origin that it
 * prints.
 */
export async function startBookshop(t, framework, PORT = '0') {
  const env = { ...process.env, NODE_OPTIONS: '', PORT }
  const server = spawn(process.execPath, ['--import', 'tsx', `example/${framework}-server.ts`], {
    cwd: root,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  t.teardown(() => server.kill())
  for await (const line of createInterface({ input: server.stdout })) {
    const origin = /http:\/\/127\.0\.0\.1:\d+/.exec(line)?.[0]
    if (origin) return origin
  }
  throw new Error(`The ${framework} bookshop stopped without printing its URL`)
}
