import { readFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

const frontend = (name: string): string =>
  fileURLToPath(new URL(`../frontend/${name}`, import.meta.url))
const swagger = (name: string): string =>
  createRequire(import.meta.url).resolve(`swagger-ui-dist/${name}`)

const { outputFiles } = await build({
  entryPoints: [frontend('main.ts')],
  bundle: true,
  minify: true,
  format: 'esm',
  write: false,
})

/**
 * The files that browsers may ask for. A request's name is only ever a key of this map, never a
 * path.
 */
export const assets = new Map<string, { type: string; bytes: Uint8Array }>([
  ['app.js', { type: 'text/javascript', bytes: outputFiles[0].contents }],
  ['style.css', { type: 'text/css', bytes: await readFile(frontend('style.css')) }],
  ['icon.svg', { type: 'image/svg+xml', bytes: await readFile(frontend('icon.svg')) }],
  ['swagger-ui.css', { type: 'text/css', bytes: await readFile(swagger('swagger-ui.css')) }],
  [
    'swagger-ui-bundle.js',
    { type: 'text/javascript', bytes: await readFile(swagger('swagger-ui-bundle.js')) },
  ],
])
