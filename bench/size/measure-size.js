// This needs the root's esbuild and no peer, so that a test can put budgets on the package's
// bundles.
import assert from 'node:assert/strict'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'
import { ROOT } from '../harness/paths.js'

/**
 * Resolves the package by its own exports, as it does for its tests, whether or not bench/ has been
 * installed.
 */
const packageByName = {
  name: 'package-by-name',
  setup(bundler) {
    bundler.onResolve({ filter: /^route-contract(\/|$)/ }, ({ path, kind, resolveDir }) =>
      resolveDir === ROOT ? undefined : bundler.resolve(path, { kind, resolveDir: ROOT }),
    )
  },
}

/** Gives `bench:snapshot`, the snapshot of the Zod contract of 100 routes. */
const snapshotByName = {
  name: 'snapshot-by-name',
  setup(bundler) {
    bundler.onResolve({ filter: /^bench:snapshot$/ }, ({ path }) => ({ path, namespace: 'bench' }))
    bundler.onLoad({ filter: /./, namespace: 'bench' }, async () => {
      const { toSnapshot } = await import('../../dist/tools/changes/index.js')
      const { contract } = await import('../../test/package/zod-contract.js')
      return { contents: JSON.stringify(toSnapshot(contract)), loader: 'json' }
    })
  },
}

/** Each bundle exports one of these functions, and must do its work. */
const CHECKS = {
  link: (link) => assert.equal(link('a b'), '/books/a%20b'),
  find: (find) => assert.equal(`${find('https://shop.example/books/7').params.id}`, '7'),
  async loadBook(load) {
    const book = {
      id: '7',
      title: 'Emma',
      booksCount: 1,
      state: 'open',
      note: null,
      added: new Date(5),
    }
    assert.deepEqual(await load(async () => Response.json(book)), book)
  },
  async load(load) {
    const fetch = async (request) => Response.json({ title: request.url ?? `${request}` })
    assert.deepEqual(await load('https://shop.example', fetch, '7'), {
      title: 'https://shop.example/books/7',
    })
  },
}

/**
 * Bundles a file of `bundles/` for a browser, runs it, and gives its bytes and the bytes that each
 * module adds before gzip.
 *
 * @example
 * const { gzipped } = await measureSize('ours-href') // also 'ours-client' and 'ours-match'
 */
export async function measureSize(name) {
  const { outputFiles, metafile } = await build({
    entryPoints: [join(import.meta.dirname, 'bundles', `${name}.js`)],
    absWorkingDir: ROOT,
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    target: 'es2022',
    legalComments: 'none',
    write: false,
    metafile: true,
    plugins: [packageByName, snapshotByName],
  })
  const code = Buffer.from(outputFiles[0].contents)
  const [[work, exported]] = Object.entries(
    await import(`data:text/javascript;base64,${code.toString('base64')}`),
  )
  await CHECKS[work](exported)

  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(
    ([, input]) => input.bytesInOutput,
  )
  return {
    minified: code.length,
    gzipped: gzipSync(code, { level: 9 }).length,
    modules: Object.fromEntries(
      inputs.map(([path, input]) => [path, input.bytesInOutput]).sort((a, b) => b[1] - a[1]),
    ),
  }
}
