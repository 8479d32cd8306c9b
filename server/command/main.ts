#!/usr/bin/env node
import { Console } from 'node:console'
import { runCommand } from './run-command.js'

// What a contract prints as it loads must not get into a snapshot or a report.
globalThis.console = new Console(process.stderr)

const { code, output = '', notes = [] } = await runCommand(process.argv.slice(2))
const lines = notes.map((note) => `route-contract: ${note}\n`).join('')
// A reader that has left, as `head` does, is no fault.
process.stdout.on('error', () => {})
// The contract's imports may hold the process open.
process.stderr.write(lines, () => process.stdout.write(output, () => process.exit(code)))
