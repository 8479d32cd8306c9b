import { existsSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { installLocked } from './install-locked.js'
import { BENCH, ROOT } from './paths.js'

const MODULES = join(BENCH, 'node_modules')

/** With no copy of these in bench/, every contender finds the root's. */
const SHARED = ['fastify', 'express', '@sinclair/typebox', 'typescript']

/**
 * Installs the peers, unless they are as the lock file says, and lets bench/ import the package by
 * its name.
 */
export function installPeers() {
  installLocked(BENCH)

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
