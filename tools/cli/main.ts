#!/usr/bin/env node
import { Console } from 'node:console'
import { printable } from '../../shared/printable.js'
import { runCommand } from './run-command.js'

const MAX_NOTE_LENGTH = 1000

// What a contract prints as it loads must not get into a snapshot or a report.
globalThis.console = new Console(process.stderr)

function endEarly(): void {
  process.stderr.write('route-contract: the contract has ended the process as it loaded\n')
  process.exitCode = 2
}

process.once('exit', endEarly)
const { code, output = '', notes = [] } = await runCommand(process.argv.slice(2))
process.off('exit', endEarly)
const lines = notes.map((note) => `route-contract: ${printable(note, MAX_NOTE_LENGTH)}\n`).join('')
// Ignore a closed pipe, as when the output goes to `head`.
process.stdout.on('error', () => {})
// Exit explicitly, since the contract's imports may keep the process alive.
process.stderr.write(lines, () => process.stdout.write(output, () => process.exit(code)))
