// Installs each package beside this file. They hold the heavy tools of `npm run test:ecosystem`.
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { installLocked } from '../../bench/harness/install-locked.js'

for (const entry of readdirSync(import.meta.dirname, { withFileTypes: true })) {
  if (entry.isDirectory()) installLocked(join(import.meta.dirname, entry.name))
}
