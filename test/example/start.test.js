import { once } from 'node:events'
import { createServer } from 'node:net'
import t from 'tap'
import { startBookshop } from '../support/bookshop.js'

t.test('the bookshop moves to a free port when its own is taken', async (t) => {
  const taken = createServer().listen(0, '127.0.0.1')
  await once(taken, 'listening')
  t.teardown(() => taken.close())
  const port = String(taken.address().port)
  const origin = await startBookshop(t, 'fastify', port)
  t.not(new URL(origin).port, port)
  t.match(await (await fetch(origin)).text(), '<title>The Bookshop</title>')
})
