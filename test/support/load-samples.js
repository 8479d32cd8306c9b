import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { transformSync } from 'esbuild'
import { namedSamples } from './samples.js'
import { root, scratchFolder } from './scratch.js'

/**
 * Saves a page's named samples as JavaScript, and gives a function that imports one. Another test
 * checks their types.
 */
export async function loadSamples(t, page) {
  const folder = scratchFolder(t, 'samples')
  for (const [name, source] of namedSamples(join(root, page))) {
    const { code } = transformSync(source, { loader: 'tsx', jsx: 'automatic' })
    writeFileSync(join(folder, name.replace(/\.tsx?$/, '.js')), code)
  }
  return Object.assign((name) => import(pathToFileURL(join(folder, name))), { folder })
}
