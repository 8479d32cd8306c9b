import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { ROOT } from '../harness/paths.js'

const TIMEOUT = 600_000

/**
 * Compiles a project, which must have no errors, and gives the compiler's own count of
 * `instantiations` and its `checkTime` in nanoseconds.
 *
 * @param compiler `'typescript'` for 5.9, or `'typescript-7'`
 */
export function checkProject(folder, compiler = 'typescript') {
  const tsc = join(ROOT, 'node_modules', compiler, 'bin', 'tsc')
  const options = { encoding: 'utf8', timeout: TIMEOUT, maxBuffer: 2 ** 28 }
  const { status, error, stdout, stderr } = spawnSync(
    process.execPath,
    ['--max-old-space-size=8192', tsc, '--project', folder, '--diagnostics', '--pretty', 'false'],
    options,
  )
  if (status !== 0) {
    throw new Error(
      `${folder} does not compile on ${compiler}:\n${error ?? (stdout + stderr).slice(0, 3000)}`,
    )
  }
  const read = (label) => Number(new RegExp(`^${label}:\\s+([\\d.]+)`, 'm').exec(stdout)[1])
  return { instantiations: read('Instantiations'), checkTime: read('Check time') * 1e9 }
}
