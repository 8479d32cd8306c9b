// The client with Expo's own fetch and form encoder, and React Native's FormData as Expo patches it.
import { createServer } from 'node:http'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { Type } from '@sinclair/typebox'
import { QueryClient } from '@tanstack/query-core'
import { build } from 'esbuild'
import t from 'tap'
import * as z from 'zod'
import { events, file, multipart, route } from 'route-contract'
import { createClient, retry } from 'route-contract/client'
import { createQueries } from 'route-contract/query'
import { root, scratchFolder } from '../../support/scratch.js'
import { listen, onEachServer, record } from '../../support/servers.js'

const native = createRequire(join(root, 'test/tools/native/'))

/** React Native's source has Flow types. */
const withoutFlow = {
  name: 'flow',
  setup: ({ onLoad }) =>
    onLoad({ filter: /react-native.Libraries/ }, ({ path }) => ({
      contents: native('@babel/core').transformFileSync(path, {
        presets: [[native('@react-native/babel-preset'), { disableImportExportTransform: true }]],
      }).code,
    })),
}

const outfile = join(scratchFolder(t, 'expo'), 'expo.js')
await build({
  stdin: {
    resolveDir: join(root, 'test/tools/expo'),
    contents: `
      import FormData from '../native/node_modules/react-native/Libraries/Network/FormData.js'
      import { installFormDataPatch } from 'expo/src/winter/FormData'
      export { fetch } from 'expo/src/winter/fetch/fetch'
      export const ExpoFormData = installFormDataPatch(FormData)`,
  },
  alias: { 'expo-modules-core': join(import.meta.dirname, 'fixtures/native-module.js') },
  external: ['react-native'],
  plugins: [withoutFlow],
  bundle: true,
  platform: 'node',
  format: 'esm',
  logLevel: 'error',
  outfile,
})
const expo = await import(outfile)
globalThis.FormData = expo.ExpoFormData

const Id = Type.Object({ id: Type.Integer() })
const orNull = (schema) => Type.Union([schema, Type.Null()])
const contract = {
  show: route.get('/show', { responses: { 200: Id } }),
  feed: route.get('/feed', { responses: { 200: events(Id, { id: ({ id }) => id }) } }),
  upload: route.put('/upload', {
    body: multipart(
      Type.Partial(
        Type.Object({
          cover: orNull(file()),
          scans: Type.Array(file()),
          note: orNull(Type.String()),
          tags: Type.Array(Type.String()),
          labels: Type.Record(Type.String(), Type.String()),
        }),
      ),
    ),
  }),
  zod: route.put('/zod', { body: multipart(z.object({ cover: z.file().nullable() })) }),
}

const clientOf = ({ baseUrl }, ...use) =>
  createClient(contract, { baseUrl, fetch: expo.fetch, use })

/** A server that gives each request to the next of some functions. */
const answering = (t, ...answers) =>
  listen(
    t,
    createServer((_request, response) => answers.shift()(response)),
  )
const cut = (response) => response.destroy()
const start = (response, type) => response.writeHead(200, { 'content-type': type })
const found = (response) => start(response, 'application/json').end('{"id":1}')

t.test('a network error is a plain Error, and is retried', async (t) => {
  const server = await answering(t, cut, cut, cut, found)
  const { name, code, message } = await clientOf(server)
    .show()
    .catch((error) => error)
  t.strictSame([name, code, message.split(':')[0]], ['Error', undefined, 'fetch failed'])
  t.same((await clientOf(server, retry({ maxWait: 1 })).show()).body, { id: 1 })
})

t.test('a query retries it, also in mid-body', async (t) => {
  const half = (response) => start(response, 'application/json').write('{', () => cut(response))
  const q = createQueries(clientOf(await answering(t, cut, half, found)))
  const options = q.show.queryOptions({}, { retryDelay: 0, gcTime: 0 })
  t.same(await new QueryClient().fetchQuery(options), { id: 1 })
})

t.test('an event stream resumes after it', async (t) => {
  const event = (id) => `id: ${id}\ndata: {"id":${id}}\n\n`
  let open
  const server = await answering(
    t,
    (response) => (open = start(response, 'text/event-stream')).write(event(1)),
    cut,
    (response) => start(response, 'text/event-stream').end(`${event(2)}event: end\ndata: {}\n\n`),
  )
  const ids = []
  for await (const { id } of (await clientOf(server).feed()).body) {
    ids.push(id)
    cut(open)
  }
  t.same(ids, [1, 2])
})

/** As in expo-file-system, it is not a Blob, and its members are inherited. */
class DeviceFile {
  #text = 'ink'
  type = 'image/png'

  get name() {
    return 'cover.png'
  }

  async bytes() {
    return new TextEncoder().encode(this.#text)
  }
}

onEachServer(t, 'a multipart body', async (t, kind) => {
  const server = await record(t, kind, contract)
  const api = clientOf(server, retry())
  const send = async (body, call = api.upload) => (await call({ body }), server.take().body)
  const describe = async (file) => [file.name, file.type, await file.text()]

  const png = ['cover.png', 'image/png', 'ink']
  const nameless = ['blob', 'application/octet-stream', 'ink']
  for (const [cover, wanted] of [
    [new DeviceFile(), png],
    [Object.assign(new DeviceFile(), { uri: 'file:///a.png', arrayBuffer() {} }), png],
    [{ bytes: () => Buffer.from('ink') }, nameless],
    [new File(['ink'], 'cover.png', { type: 'image/png' }), png],
    [new File(['ink'], ''), nameless],
    [Object.assign(new Blob(['ink']), { bytes: undefined }), nameless],
  ]) {
    const body = await send({ cover, scans: [cover, cover] })
    const files = [body.cover, ...body.scans, (await send({ cover }, api.zod)).cover]
    t.same(await Promise.all(files.map(describe)), Array(4).fill(wanted))
  }

  for (const body of [
    { cover: null, scans: [], note: null, tags: [], labels: {} },
    { note: 'a\nb\0é', tags: [''], labels: { 'a"b': 'c\r\n' } },
  ]) {
    t.strictSame(await send(body), body)
  }

  await t.rejects(send({ cover: { uri: 'file:///a.png' } }), {
    code: 'INVALID_VALUE',
    message: /body.cover has only a uri.*expo-file-system/,
  })
})
