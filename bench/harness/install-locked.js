import { execSync } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

/** Installs a folder's packages, unless they are as its lock file says. */
export function installLocked(folder) {
  const lock = readFileSync(join(folder, 'package-lock.json'), 'utf8')
  const installed = join(folder, 'node_modules', '.installed-lock.json')
  if (existsSync(installed) && readFileSync(installed, 'utf8') === lock) return
  // npm's words go to stderr, so that the benchmark's stdout is Markdown alone.
  execSync('npm ci --legacy-peer-deps --ignore-scripts --no-audit --no-fund', {
    cwd: folder,
    stdio: ['ignore', 2, 2],
  })
  writeFileSync(installed, lock)
}
