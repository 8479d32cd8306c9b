import assert from 'node:assert/strict'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { compile, root, scratchFolder } from '../support/scratch.js'
import { namedSamples } from '../support/samples.js'

/**
 * Saves a recipe's code blocks, with any further files, and compiles them. A compile error throws.
 */
export async function compileRecipe(t, name, further = {}) {
  const page = join(root, 'docs/recipes', `${name}.md`)
  const text = readFileSync(page, 'utf8')
  const folder = scratchFolder(t, name)
  const samples = namedSamples(page)
  assert.equal(
    samples.length * 2,
    text.match(/^```/gm).length,
    'each block must start with its file name',
  )
  for (const [file, source] of [...samples, ...Object.entries(further)]) {
    writeFileSync(join(folder, file), source)
  }
  assert.equal(await compile(folder, { rootDir: '.' }), '')
  return { text, folder, load: (file) => import(pathToFileURL(join(folder, file))) }
}
