import assert from 'node:assert/strict'
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { pack } from '../ecosystem/package/install.js'
import { run, scratchFolder } from './scratch.js'

/**
 * A project with the packed package in it. It finds other packages in one folder of tools, and then
 * among the repository's.
 */
export async function createToolProject(t, tools, files) {
  const folder = scratchFolder(t, 'project', `test/tools/${tools}`)
  const installed = join(folder, 'node_modules/route-contract')
  mkdirSync(installed, { recursive: true })
  const tarball = await pack(t)
  const { code, output } = await run('tar', [
    '-xzf',
    tarball,
    '--strip-components=1',
    '-C',
    installed,
  ])
  assert.equal(code, 0, output)
  for (const [name, source] of [['package.json', '{}'], ...files]) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), source)
  }
  return folder
}
