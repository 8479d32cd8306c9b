import { cpSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { root, scratchFolder } from './scratch.js'

/**
 * A project that has the package installed, and finds one folder of tools and then the repository's
 * packages.
 */
export function createToolProject(t, tools, files) {
  const folder = scratchFolder(t, 'project', `test/tools/${tools}`)
  const installed = join(folder, 'node_modules/route-contract')
  for (const name of ['dist', 'package.json']) {
    cpSync(join(root, name), join(installed, name), { recursive: true })
  }
  for (const [name, source] of [['package.json', '{}'], ...files]) {
    writeFileSync(join(folder, name), source)
  }
  return folder
}
