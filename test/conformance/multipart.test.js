// Uploads as real clients send them, and the errors for those that are too large.
import { randomBytes } from 'node:crypto'
import { request } from 'node:http'
import { gzipSync } from 'node:zlib'
import { Type } from '@sinclair/typebox'
import axios from 'axios'
import * as z from 'zod'
import { defineContract, file, multipart, route } from 'route-contract'
import t from 'tap'
import { bodyOf, CONTENT_TYPE, describe, part } from '../support/multipart.js'
import { assertRefused, onEachServer, record } from '../support/servers.js'

const BINARY = 'application/octet-stream'
const BYTES = Buffer.from([0xff, 0, 0xfe])
const LATIN1 = BYTES.toString('latin1')

const Point = Type.Object({ x: Type.Integer() })
const Fields = Type.Partial(
  Type.Object({
    doc: file({ maxBytes: 100 }),
    images: Type.Array(file({ maxBytes: 100, types: ['image/*'] }), { maxItems: 2 }),
    title: Type.String(),
    tags: Type.Array(Type.String()),
    labels: Type.Record(Type.String(), Type.String()),
    any: Type.Unknown(),
    point: Point,
    points: Type.Array(Point),
    named: Type.Record(Type.String(), Point),
    ids: Type.Array(Type.Integer()),
    pair: Type.Tuple([Type.Integer(), Type.Integer()]),
    nested: Type.Object({ point: Point }),
    orNone: Type.Union([Point, Type.Literal('none'), Type.Null()]),
    orText: Type.Union([Point, Type.String()]),
  }),
)
const contract = defineContract({
  upload: route.post('/', { body: multipart(Fields) }),
  zod: route.post('/zod', {
    body: multipart(z.object({ doc: z.file().max(100), point: z.object({ x: z.int() }) })),
  }),
  noFiles: route.post('/no-files', { body: multipart(Point) }),
})

async function start(t, kind, options) {
  const server = await record(t, kind, contract, options)
  const post = (options, path = '/') =>
    server.send(path, {
      ...options,
      method: 'POST',
      headers: { 'content-type': CONTENT_TYPE, ...options.headers },
    })
  const postParts = (...parts) => post({ body: bodyOf(...parts) })
  /** What the handler gets for some parts, or else the response's text. */
  const received = async (...parts) => {
    const { text } = await postParts(...parts)
    return describe(server.take()?.body ?? text)
  }
  return { ...server, post, postParts, received }
}

onEachServer(t, 'a file with no name', async (t, kind) => {
  const { postParts, received } = await start(t, kind)
  for (const [parameters, content, type, expected] of [
    ['name="doc"', BYTES, BINARY, { doc: ['', BINARY, LATIN1] }],
    ['name="doc"', '{}', 'application/json', { doc: ['', 'application/json', '{}'] }],
    ['name="doc"; filename=""', 'ink', undefined, { doc: ['', 'text/plain', 'ink'] }],
    ['name="doc"; filename=', 'ink', 'text/csv', { doc: ['', 'text/csv', 'ink'] }],
    ['name="doc"; filename*=UTF-8\'\'', 'ink', 'text/csv', { doc: ['', 'text/csv', 'ink'] }],
    ['name="images[]"', BYTES, 'image/png', { images: [['', 'image/png', LATIN1]] }],
    ['name="any"', BYTES, 'image/png', { any: ['', 'image/png', LATIN1] }],
    ['name="undeclared"', BYTES, BINARY, {}],
    ['name="doc"', '', BINARY, {}],
    ['name="images"; filename=""', '', BINARY, {}],
    ['name="title"', 'ink', BINARY, { title: 'ink' }],
    ['name="labels[a]"', 'ink', BINARY, { labels: { a: 'ink' } }],
    ['name="any"', '{}', 'application/json', { any: '{}' }],
    ['name="any"; filename=""', 'a\nb', 'text/plain', { any: 'a\nb' }],
  ]) {
    t.strictSame(await received(part(parameters, content, type)), expected, `${parameters} ${type}`)
  }
  const image = part('name="images"', BYTES, 'image/png')
  for (const [parts, status, cause] of [
    [[part('name="doc"', Buffer.alloc(101), BINARY)], 413, /^body.doc has more than 100 bytes/],
    [[part('name="images"', BYTES, BINARY)], 415, /^body.images must be image/],
    [[image, image, image], 413, /^body.images has more than 2 files/],
    [[part('name="doc"', 'ink', 'text/plain')], 400, /^body.doc must be a file/],
  ]) {
    assertRefused(t, await postParts(...parts), status, cause, `${cause}`)
  }
})

onEachServer(t, "a file's name arrives whole", async (t, kind) => {
  const { received } = await start(t, kind)
  for (const [parameters, name] of [
    ...[...'\u2028\u2029\u0085\n\r\t'].map((mark) => [
      `filename="Q3${mark}a.pdf"`,
      `Q3${mark}a.pdf`,
    ]),
    ['filename="a\\"b\\\\c"', 'a"b\\c'],
    ['filename="5" disk.png"', '5" disk.png'],
    ['filename="folder\\"', 'folder\\'],
    ['filename="a; name=b"', 'a; name=b'],
    ['filename="a"; FILENAME*=utf-8\'en\'Q3%E2%80%A8%2522', 'Q3\u2028%22'],
    ["filename*=ISO-8859-1''%E9.txt", 'é.txt'],
    ["filename*=UTF-8''日本.txt", '日本.txt'],
    ['filename*=UTF-8\'\'%E9; filename="plain"', 'plain'],
  ]) {
    const { doc } = await received(part(`name="doc"; ${parameters}`, 'ink'))
    // With U+2028 in its title, tap loses the result.
    t.strictSame(doc, [name, 'text/plain', 'ink'], encodeURI(parameters))
  }
  t.strictSame(await received(part('name="labels[a\u2028b]"', '1')), {
    labels: { 'a\u2028b': '1' },
  })
})

onEachServer(t, 'JSON in a part that does not have its type', async (t, kind) => {
  const { postParts, received } = await start(t, kind)
  const [json, point] = ['{"x":1}', { x: 1 }]
  for (const [name, content, expected] of [
    ['point', `\ufeff\r\n ${json}`, { point }],
    ['points', `[${json},${json}]`, { points: [point, point] }],
    ['points', json, { points: [point] }],
    ['points[]', json, { points: [point] }],
    ['points[0]', json, { points: [point] }],
    ['named[a]', json, { named: { a: point } }],
    ['nested[point]', json, { nested: { point } }],
    ['ids', '[1,2]', { ids: [1, 2] }],
    ['pair', '[1,2]', { pair: [1, 2] }],
    ['orNone', json, { orNone: point }],
    ['orNone', 'none', { orNone: 'none' }],
    ['orNone', 'null', { orNone: null }],
    ['ids', '1,2', { ids: [1, 2] }],
    ['point', '', {}],
    ['title', json, { title: json }],
    ['tags', '["a"]', { tags: ['["a"]'] }],
    ['orText', json, { orText: json }],
    ['any', json, { any: json }],
  ]) {
    t.strictSame(await received(part(`name="${name}"`, content)), expected, `${name} ${content}`)
  }
  t.strictSame(await received(part('name="point"', json, 'text/plain; charset=utf-8')), { point })
  t.strictSame(await received(part('name="point"; filename="blob"', json, BINARY)), { point })
  for (const [content, cause] of [
    ['{"x":', /^body.point is not valid JSON/],
    ['{"x":"1"}', /^body.point.x /],
    ['ink', /^body.point must be an object/],
  ]) {
    assertRefused(t, await postParts(part('name="point"', content)), 400, cause, content)
  }
})

onEachServer(t, 'uploads from axios and fetch', async (t, kind) => {
  const { baseUrl, take } = await start(t, kind)
  const fields = { doc: BYTES, point: JSON.stringify({ x: 1 }) }
  await axios.postForm(`${baseUrl}/zod`, fields, { proxy: false })
  t.strictSame(await describe(take().body), { doc: ['', BINARY, LATIN1], point: { x: 1 } })

  const nested = { title: 'é\r\n', tags: ['a', 'b'], points: [{ x: 1 }], 'point{}': { x: 2 } }
  await axios.postForm(baseUrl, nested, { proxy: false, formSerializer: { metaTokens: false } })
  t.strictSame(take().body, {
    title: 'é\r\n',
    tags: ['a', 'b'],
    points: [{ x: 1 }],
    point: { x: 2 },
  })

  const body = new FormData()
  body.append('doc', new File([BYTES], 'Q3\u2028report.pdf'))
  await fetch(baseUrl, { method: 'POST', body })
  t.strictSame(await describe(take().body), { doc: ['Q3\u2028report.pdf', BINARY, LATIN1] })
})

onEachServer(t, "a file past both its maxBytes and the body's limit", async (t, kind) => {
  const gzipped = (body) => ({ body: gzipSync(body), headers: { 'content-encoding': 'gzip' } })
  const ways = {
    'with a length': (body) => ({ body }),
    chunked: (body) => ({ chunks: [body] }),
    gzipped,
  }
  const title = part('name="title"', 'Emma')
  for (const [bodyBytes, size] of [
    [20, 500],
    [1000, 300_000],
  ]) {
    const large = (name) => part(`name="${name}"; filename="a"`, randomBytes(size), 'image/png')
    for (const [way, toOptions] of Object.entries(ways)) {
      for (const [body, cause] of [
        [bodyOf(title, large('doc')), /^body.doc has more than 100 bytes \(maxBytes\)$/],
        [bodyOf(large('images[0]'), title), /^body.images has more than 100 bytes/],
        [bodyOf(large('undeclared')), /^body is too large.*limits.bodyBytes/],
        [Buffer.concat([bodyOf(title), randomBytes(size)]), /^body is too large/],
      ]) {
        // A host may close a connection whose body it has not read, so none is used twice.
        const { post } = await start(t, kind, { limits: { bodyBytes } })
        assertRefused(t, await post(toOptions(body)), 413, cause, `${size} bytes ${way}: ${cause}`)
      }
    }
  }
})

onEachServer(t, 'a body that is too large is answered before it ends', async (t, kind) => {
  const { port } = await start(t, kind, { limits: { bodyBytes: 1000 } })
  const statusFor = (path, headers, start) =>
    new Promise((resolve, reject) => {
      const options = { host: '127.0.0.1', port, path, method: 'POST' }
      request({ ...options, headers: { 'content-type': CONTENT_TYPE, ...headers } })
        .on('response', (response) => resolve(response.destroy().statusCode))
        .on('error', reject)
        .write(start)
    })
  const length = { 'content-length': 1e9 }
  t.equal(await statusFor('/', length, part('name="doc"; filename="a"', 'x'.repeat(101))), 413)
  t.equal(await statusFor('/no-files', length, '-'), 413)
  // Empty deflate blocks inflate to nothing, so only the compressed size can end them.
  const gzipHeader = gzipSync('').subarray(0, 10)
  const blocks = Buffer.alloc(1_500_000, Buffer.from([0, 0, 0, 0xff, 0xff]))
  const gzip = { 'content-encoding': 'gzip' }
  t.equal(await statusFor('/', gzip, Buffer.concat([gzipHeader, blocks])), 413)
})
