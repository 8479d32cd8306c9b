import { execSync } from 'node:child_process'
import { existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { BENCH, ROOT } from './paths.js'

const MODULES = join(BENCH, 'node_modules')

/** With no copy of these in bench/, every contender finds the root's. */
const SHARED = ['fastify', 'express', '@sinclair/typebox', 'typescript']

/**
 * Installs the peers, unless they are as the lock file says, and lets bench/ import the package by
 * its name.
 */
export function installPeers() {
  const lock = readFileSync(join(BENCH, 'package-lock.json'), 'utf8')
  const installed = join(MODULES, '.installed-lock.json')
  if (!existsSync(installed) || readFileSync(installed, 'utf8') !== lock) {
    // npm's words go to stderr, so that stdout is Markdown alone.
    execSync('npm ci --legacy-peer-deps --ignore-scripts --no-audit --no-fund', {
      cwd: BENCH,
      stdio: ['ignore', 2, 2],
    })
    writeFileSync(installed, lock)
  }

  // A `file:..` dependency would copy the root's manifest into the lock file, which each change
  // there would put out of date.
  const link = join(MODULES, 'route-contract')
  if (!existsSync(link)) {
    rmSync(link, { force: true })
    symlinkSync(process.platform === 'win32' ? ROOT : '../..', link, 'junction')
  }

  const doubled = SHARED.find((name) => existsSync(join(MODULES, name)))
  if (doubled) {
    throw new Error(
      `bench/node_modules has its own ${doubled}, so contenders would not share one copy. Remove it from bench/package.json.`,
    )
  }
}
