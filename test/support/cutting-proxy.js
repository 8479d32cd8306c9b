import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import fc from 'fast-check'

/**
 * A proxy to a loopback port, which ends each connection at a seeded byte after the answer's head.
 */
export async function cuttingProxy(t, port, seed) {
  const lengths = fc.sample(fc.noBias(fc.integer({ min: 30, max: 500 })), { seed, numRuns: 500 })
  const server = createServer((near) => {
    const far = connect(port, '127.0.0.1')
    let left
    near
      .on('error', () => {})
      .on('close', () => far.destroy())
      .pipe(far)
    far.on('error', () => near.destroy())
    far.on('data', (chunk) => {
      left ??= chunk.indexOf('\r\n\r\n') + lengths.pop()
      if (left > 0) near.write(chunk.subarray(0, left))
      left -= chunk.length
      if (left <= 0) near.end()
    })
    t.teardown(() => near.destroy())
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  t.teardown(() => server.close())
  return { baseUrl: `http://127.0.0.1:${server.address().port}` }
}
