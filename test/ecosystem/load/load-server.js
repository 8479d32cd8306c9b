// A server in a process of its own, so that its memory can be capped and watched. An unhandled
// rejection ends it.
import { Type } from '@sinclair/typebox'
import { binary, defineContract, file, form, multipart, route } from 'route-contract'
import { serve } from '../../support/servers.js'

export const contract = defineContract({
  query: route.get('/query', {
    query: Type.Object({ ids: Type.Optional(Type.Array(Type.Integer())) }),
  }),
  json: route.post('/json', { body: Type.Array(Type.Integer()) }),
  form: route.post('/form', { body: form(Type.Object({})) }),
  upload: route.post('/upload', {
    body: multipart(Type.Object({ doc: file({ maxBytes: 1_000_000 }) })),
  }),
  download: route.get('/download/:megabytes', { responses: { 200: binary() } }),
  memory: '/memory',
})

async function* zeros(megabytes) {
  for (let count = 0; count < megabytes * 16; count++) yield Buffer.alloc(2 ** 16, 1)
}

if (process.send && process.argv[2]) {
  const ok = (_request, reply) => void reply.send({})
  const { port } = await serve(undefined, process.argv[2], contract, {
    query: ok,
    json: ok,
    form: ok,
    upload: ok,
    download: (request, reply) => void reply.send(zeros(request.params.megabytes)),
    memory(_request, reply) {
      globalThis.gc()
      globalThis.gc()
      const { heapUsed, arrayBuffers } = process.memoryUsage()
      reply.send({
        held: (heapUsed + arrayBuffers) / 2 ** 20,
        peak: process.resourceUsage().maxRSS / 1024,
      })
    },
  })
  process.on('disconnect', () => process.exit()).send(port)
}
