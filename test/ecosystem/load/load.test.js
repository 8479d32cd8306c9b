import { fork } from 'node:child_process'
import { once } from 'node:events'
import { request } from 'node:http'
import { connect } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import t from 'tap'
import { createClient } from 'route-contract/client'
import { assertRefused, onEachServer, send } from '../../support/servers.js'
import { contract } from './load-server.js'

const MIB = 2 ** 20
const JSON_TYPE = 'application/json'
const MULTIPART = 'multipart/form-data; boundary=b'
const FILE_HEAD = '--b\r\nContent-Disposition: form-data; name="doc"; filename="a"\r\n\r\n'

/**
 * Streams a body until it is answered, and gives the answer with the bytes that were sent by then.
 */
function flood(port, path, type, head, megabytes, withLength) {
  return new Promise((resolve, reject) => {
    const chunk = Buffer.alloc(2 ** 16, ' ')
    const headers = {
      'content-type': type,
      ...(withLength && { 'content-length': head.length + megabytes * MIB }),
    }
    let sent = 0
    const outgoing = request(
      { host: '127.0.0.1', port, path, method: 'POST', headers, agent: false },
      async (response) => {
        outgoing.off('drain', write)
        const text = (await response.toArray()).join('')
        outgoing.destroy()
        resolve({ status: response.statusCode, text, json: JSON.parse(text), sent })
      },
    )
    const write = () => {
      while (sent < megabytes * MIB) {
        sent += chunk.length
        if (!outgoing.write(chunk)) return
      }
      outgoing.end()
    }
    outgoing
      .setHeader('connection', 'keep-alive')
      .on('error', reject)
      .on('drain', write)
      .write(head)
    write()
  })
}

onEachServer(t, 'under a 128 MB heap', async (t, kind) => {
  const child = fork(new URL('load-server.js', import.meta.url), [kind], {
    execArgv: ['--max-old-space-size=128', '--expose-gc'],
    env: {},
  })
  t.teardown(() => child.kill())
  const [port] = await once(child, 'message')
  const memory = async () => (await send(port, '/memory')).json
  const post = (path, type, body) =>
    send(port, path, { method: 'POST', headers: { 'content-type': type }, body })

  for (const times of [1.001, 100]) {
    const count = Math.ceil(1000 * times)
    const queries = [
      ['a&'.repeat(count), /queryPairs/],
      [`ids=${'1,'.repeat(count)}`, /arrayItems/],
      [`ids[${count}]=1`, /arrayItems/],
      [`a${'[a]'.repeat(Math.ceil(8 * times))}=1`, /queryDepth/],
    ]
    for (const [query, limit] of queries) {
      // Node's own limit on a request's head comes first, and may reset the connection.
      if (query.length > 16_384) {
        t.match(
          await send(port, `/query?${query}`).then(
            ({ status }) => `${status}`,
            ({ code }) => code,
          ),
          /431|ECONNRESET|EPIPE/,
        )
      } else {
        assertRefused(t, await send(port, `/query?${query}`), 400, limit, `${limit} × ${times}`)
      }
    }
    assertRefused(
      t,
      await post('/form', 'application/x-www-form-urlencoded', 'a&'.repeat(count)),
      400,
      /queryPairs/,
      `a form's pairs × ${times}`,
    )
    assertRefused(
      t,
      await post('/json', JSON_TYPE, '['.repeat(Math.ceil(64 * times))),
      400,
      /jsonDepth/,
      `JSON depth × ${times}`,
    )
    t.equal(
      (await post('/json', JSON_TYPE, `[${'"x",'.repeat(Math.ceil(20 * times))}0]`)).json.issues
        .length,
      20,
    )
  }
  assertRefused(
    t,
    await post('/json', JSON_TYPE, `[${'1,'.repeat(500_000)}"x"]`),
    400,
    /body.500000 must be an integer/,
    'the last of half a million items',
  )

  const before = await memory()
  for (const withLength of [true, false]) {
    for (const [path, type, head, megabytes, limit] of [
      ['/json', JSON_TYPE, '[', 100, /bodyBytes/],
      ['/upload', MULTIPART, FILE_HEAD, 1024, /1000000 .*maxBytes/],
    ]) {
      const answer = await flood(port, path, type, head, megabytes, withLength)
      assertRefused(t, answer, 413, limit, `${megabytes} MiB to ${path}`)
      t.ok(
        answer.sent < (megabytes * MIB) / 2,
        `answered after ${(answer.sent / MIB).toFixed(1)} MiB`,
      )
    }
  }
  const uploaded = await memory()
  t.ok(
    uploaded.peak - before.peak < 80,
    `resident memory rose by ${(uploaded.peak - before.peak).toFixed(0)} MiB over the uploads`,
  )

  const { body } = await createClient(contract, { baseUrl: `http://127.0.0.1:${port}` }).download({
    params: { megabytes: 400 },
  })
  const start = process.memoryUsage.rss()
  let received = 0
  let highest = start
  for await (const chunk of body) {
    if ((received += chunk.length) % 64 === 0) {
      highest = Math.max(highest, process.memoryUsage.rss())
    }
  }
  const downloaded = await memory()
  t.equal(received, 400 * MIB)
  t.ok(
    downloaded.peak - before.peak < 150 && highest - start < 150 * MIB,
    `400 MiB streamed: the server rose by ${(downloaded.peak - before.peak).toFixed(0)} MiB, the client by ${((highest - start) / MIB).toFixed(0)}`,
  )

  for (const [path, type, head] of [
    ['/json', JSON_TYPE, '['],
    ['/form', 'application/x-www-form-urlencoded', 'a='],
    ['/upload', MULTIPART, FILE_HEAD],
  ]) {
    const idle = await memory()
    const socket = connect(port, '127.0.0.1')
    const request = `POST ${path} HTTP/1.1\r\nHost: a\r\nContent-Type: ${type}\r\nTransfer-Encoding: chunked\r\n\r\n`
    const first = `${head.length.toString(16)}\r\n${head}\r\n`
    await new Promise((resolve) =>
      socket.write(request + first + '1\r\n \r\n'.repeat(50_000), resolve),
    )
    await memory()
    const held = (await memory()).held - idle.held
    // Each chunk kept apart would make it 9 MiB.
    t.ok(held < 1.5, `50,000 pending one-byte chunks to ${path} hold ${held.toFixed(2)} MiB`)
    socket.destroy()
  }

  // 200 requests of 256 KiB would leave 50 MiB behind.
  for (let count = 0; count < 200; count++) {
    const [path, type, head] =
      count % 2 ? ['/json', JSON_TYPE, '['] : ['/upload', MULTIPART, FILE_HEAD]
    const socket = connect(port, '127.0.0.1').on('error', () => {})
    await new Promise((resolve) =>
      socket.write(
        `POST ${path} HTTP/1.1\r\nHost: a\r\nContent-Type: ${type}\r\nContent-Length: 900000\r\n\r\n${head}${' '.repeat(MIB / 4)}`,
        resolve,
      ),
    )
    await sleep(1)
    socket.destroy()
  }
  await memory()
  const growth = (await memory()).held - downloaded.held
  t.ok(growth < 5, `dropped connections left ${growth.toFixed(1)} MiB`)
  t.equal(child.exitCode, null, 'and the server lives')
})
