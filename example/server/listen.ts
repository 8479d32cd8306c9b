import { once } from 'node:events'
import type { Server } from 'node:http'
import type { AddressInfo } from 'node:net'

/** Listens on PORT, or 3000, or a free port if that one is taken, and prints the URL. */
export async function listen(server: Server, framework: string): Promise<void> {
  const wanted = Number(process.env.PORT || 3000)
  if (!Number.isInteger(wanted) || wanted < 0 || wanted > 65535) {
    throw new Error(`PORT must be a number from 0 to 65535, not "${process.env.PORT}"`)
  }
  try {
    await once(server.listen(wanted, '127.0.0.1'), 'listening')
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error
    console.log(`Port ${wanted} is taken, so another is used.`)
    await once(server.listen(0, '127.0.0.1'), 'listening')
  }
  console.log(
    `The bookshop is open on ${framework}: http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
  )
}
