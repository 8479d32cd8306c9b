import { connect } from 'node:net'
import { HOST } from './listen.js'

const CONNECTIONS = 10
const TIMEOUT = 120_000

/** A request as it goes on the wire. */
export function toBytes({ path, type, body }) {
  const head =
    body === undefined
      ? [`GET ${path} HTTP/1.1`]
      : [
          `POST ${path} HTTP/1.1`,
          `content-type: ${type}`,
          `content-length: ${Buffer.byteLength(body)}`,
        ]
  return Buffer.from(
    [...head, `host: ${HOST}`, 'accept: application/json', '', body ?? ''].join('\r\n'),
  )
}

/** Sends what `next` gives, each request after the answer to the last, until it gives nothing. */
function converse(socket, next, status) {
  return new Promise((resolve, reject) => {
    let received = ''
    const send = () => {
      const request = next()
      if (request) socket.write(request)
      else resolve()
    }
    socket.setEncoding('latin1')
    socket.on('connect', send).on('error', reject)
    socket.on('close', () => reject(new Error('The server closed a connection')))
    socket.on('data', (chunk) => {
      received += chunk
      const headEnd = received.indexOf('\r\n\r\n')
      if (headEnd < 0) return
      const length = /\r\ncontent-length: (\d+)/i.exec(received)?.[1]
      if (!received.startsWith(`HTTP/1.1 ${status}`) || !length) {
        return reject(
          new Error(`Expected a ${status} with a content-length, not: ${received.slice(0, 500)}`),
        )
      }
      if (received.length < headEnd + 4 + Number(length)) return
      received = ''
      send()
    })
  })
}

/**
 * Sends `count` requests, going round the list, over keep-alive connections with no pipelining. Any
 * other status is an error. Raw sockets keep the load much cheaper than the server, which
 * matters on two cores.
 */
export async function sendLoad(port, requests, count, status = 200) {
  let sent = 0
  const next = () => (sent < count ? requests[sent++ % requests.length] : undefined)
  const sockets = Array.from({ length: Math.min(CONNECTIONS, count) }, () =>
    connect({ port, host: HOST, noDelay: true }),
  )
  const timer = setTimeout(
    () =>
      sockets.forEach((socket) =>
        socket.destroy(new Error(`The load did not end within ${TIMEOUT} ms`)),
      ),
    TIMEOUT,
  )
  try {
    await Promise.all(sockets.map((socket) => converse(socket, next, status)))
  } finally {
    clearTimeout(timer)
    for (const socket of sockets) socket.destroy()
  }
}
