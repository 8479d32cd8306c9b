import { once } from 'node:events'
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { get } from 'node:http'
import { dirname, join } from 'node:path'
import { text } from 'node:stream/consumers'
import { href } from 'route-contract'
import t from 'tap'
import { compileRecipe } from './recipe.js'

const { folder, load } = await compileRecipe(t, 'serving-files')
const { contract } = await load('contract.js')
const { openInside } = await load('open-inside.js')

const served = join(folder, 'public')
const inside = ['a.txt', 'deep/日本 100%.html']
for (const name of [
  ...inside.map((name) => `public/${name}`),
  'public/.env',
  'public/.git/config',
  'secret.txt',
  'public-old/secret.txt',
]) {
  mkdirSync(dirname(join(folder, name)), { recursive: true })
  writeFileSync(join(folder, name), name)
}
symlinkSync(join(folder, 'secret.txt'), join(served, 'link.txt'))
symlinkSync(join(folder, 'public-old'), join(served, 'old'))
symlinkSync('loop', join(served, 'loop'))

const servers = {
  async fastify(t) {
    const app = (await load('fastify-app.js')).createApp(served)
    t.teardown(() => app.close())
    await app.listen({ host: '127.0.0.1', port: 0 })
    return app.server
  },
  async express(t) {
    const server = (await load('express-app.js')).createApp(served).listen(0, '127.0.0.1')
    t.teardown(() => server.close())
    await once(server, 'listening')
    return server
  },
}

for (const [name, start] of Object.entries(servers)) {
  t.test(name, async (t) => {
    const { port } = (await start(t)).address()
    // fetch would tidy these paths before it sent them.
    async function ask(path) {
      const [response] = await once(
        get({ host: '127.0.0.1', port, path, agent: false }),
        'response',
      )
      return {
        status: response.statusCode,
        type: response.headers['content-type'],
        body: await text(response),
      }
    }
    const download = (path) => ask(href(contract.download, { params: { path } }))

    for (const path of inside) {
      t.same(
        await download(path),
        { status: 200, type: 'application/octet-stream', body: `public/${path}` },
        path,
      )
    }
    const absent = [
      '',
      'deep',
      'none',
      'a.txt/b',
      '.env',
      '.git/config',
      'link.txt',
      'old/secret.txt',
      'loop',
      '..\\secret.txt',
      'a.txt\0',
      'x'.repeat(300),
    ]
    for (const path of absent) {
      t.match(await download(path), { status: 404, body: /^$/ }, JSON.stringify(path.slice(0, 20)))
    }
    t.equal((await download(join(folder, 'secret.txt'))).status, 404, 'an absolute path')
    for (const path of ['../secret.txt', '%2E%2E/secret.txt', '..%2Fsecret.txt']) {
      t.equal((await ask(`/files/${path}`)).status, 400, path)
    }
  })
}

t.test('openInside also stops what a plain param may hold', async (t) => {
  for (const path of ['../secret.txt', '../public-old/secret.txt', 'deep/../../secret.txt']) {
    t.equal(await openInside(served, path), undefined, path)
  }
})
