// Watches for what a request may leave behind.
import { Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'

const isOurs = () => /[/\\]dist[/\\]server[/\\]/.test(Error().stack.split('\n')[3])

/** The set of the package's timers that have neither fired nor been cleared. */
export function watchTimers(t) {
  const open = new Set()
  const { setTimeout, clearTimeout } = globalThis
  globalThis.setTimeout = (run, ...rest) => {
    if (!isOurs()) return setTimeout(run, ...rest)
    const timer = setTimeout(() => (open.delete(timer), run()), ...rest)
    open.add(timer)
    return timer
  }
  globalThis.clearTimeout = (timer) => (open.delete(timer), clearTimeout(timer))
  t.teardown(() => Object.assign(globalThis, { setTimeout, clearTimeout }))
  return open
}

/** Watches a server's responses, and the listeners on its connections. */
export function watchServer(server) {
  const responses = []
  const connections = new Map()
  const countListeners = (emitter) =>
    emitter.eventNames().reduce((sum, name) => sum + emitter.listenerCount(name), 0)
  server.prependListener('request', (request, response) => {
    const connection = request.stream?.session ?? request.socket
    if (!connections.has(connection)) connections.set(connection, countListeners(connection))
    const seen = { heads: 0, closed: new Promise((resolve) => response.once('close', resolve)) }
    const { writeHead } = response
    response.writeHead = (...parameters) => {
      if (response.headersSent) seen.heads++
      const result = writeHead.apply(response, parameters)
      seen.heads++
      return result
    }
    responses.push(seen)
  })
  return {
    responses,
    addedListeners: () =>
      [...connections].filter(([each, count]) => !each.destroyed && countListeners(each) > count),
  }
}

/** Makers of each kind of stream. Each is in `open` until it has ended or been released. */
export function createStreams() {
  const open = new Set()
  const makers = {
    node(chunks) {
      const stream = Readable.from(chunks, { objectMode: false })
      open.add(stream.on('close', () => open.delete(stream)))
      return stream
    },
    web(chunks) {
      const left = [...chunks]
      const release = () => open.delete(stream)
      const pull = (controller) =>
        left.length
          ? controller.enqueue(Buffer.from(left.shift()))
          : (release(), controller.close())
      const stream = new ReadableStream({ pull, cancel: release }, { highWaterMark: 0 })
      open.add(stream)
      return stream
    },
    /** A subscription, which unlike a generator holds its resource before it is first read. */
    iterator(source) {
      const iterator = {
        [Symbol.asyncIterator]: () => iterator,
        async next() {
          const result = await source.next()
          if (result.done) open.delete(iterator)
          return result
        },
        return: async () => (open.delete(iterator), { done: true }),
      }
      open.add(iterator)
      return iterator
    },
  }
  return { ...makers, open }
}

/** Waits until a condition holds, and gives up after two seconds. */
export async function until(holds) {
  for (let count = 0; count < 400 && !holds(); count++) await sleep(5)
}
