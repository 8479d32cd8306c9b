import { mkdir, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import type { Snapshot } from '../../shared/snapshot/snapshot.js'
import { isObject } from '../../shared/values.js'
import { checkSnapshot } from '../changes/check-snapshot.js'

const WIDTH = 100

/** JSON starts with an ASCII character, so a byte-order mark or a zero byte reveals UTF-16. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff || (first && second === 0)) return 'utf-16le'
  return first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8'
}

/** Reads a snapshot, however an editor or a shell has encoded it. */
export async function readSnapshot(path: string): Promise<Snapshot> {
  const bytes = await readFile(path).catch(({ code, message }) => {
    throw Error(
      code === 'ENOENT' ? `there is no file ${path}` : `${path} cannot be read: ${message}`,
    )
  })
  let value: unknown
  try {
    value = JSON.parse(new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes))
  } catch (error) {
    throw Error(`${path} is not valid JSON: ${(error as Error).message}`, { cause: error })
  }
  try {
    checkSnapshot(value)
    return value
  } catch (error) {
    throw Error(`${path}: ${(error as Error).message}`, { cause: error })
  }
}

function toLine(json: unknown): string {
  if (!isObject(json)) return JSON.stringify(json)
  if (Array.isArray(json)) return `[${json.map(toLine).join(', ')}]`
  const entries = Object.entries(json).map(
    ([key, value]) => `${JSON.stringify(key)}: ${toLine(value)}`,
  )
  return entries.length ? `{ ${entries.join(', ')} }` : '{}'
}

/** What fits on a line stays on one, so that a changed field is one line of a diff. */
function toLines(json: unknown, indent: string, label: string): string {
  const line = indent + label + toLine(json)
  if (!isObject(json) || line.length < WIDTH) return line
  const isList = Array.isArray(json)
  const lines = Object.entries(json).map(([key, value]) =>
    toLines(value, `${indent}  `, isList ? '' : `${JSON.stringify(key)}: `),
  )
  const [open, close] = isList ? '[]' : '{}'
  return `${indent}${label}${open}\n${lines.join(',\n')}\n${indent}${close}`
}

export const toText = (snapshot: Snapshot): string => `${toLines(snapshot, '', '')}\n`

/** Writes a temporary file and renames it, so that no reader sees a partial file. */
export async function writeAtomically(path: string, text: string): Promise<void> {
  const target = await realpath(path).catch(() => path)
  const existing = await stat(target).catch(() => undefined)
  if (existing && !existing.isFile()) throw Error(`${path} is not a plain file`)
  const temporary = `${target}.${process.pid}.tmp`
  try {
    await mkdir(dirname(target), { recursive: true })
    await writeFile(temporary, text, { flush: true })
    await rename(temporary, target)
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {})
    throw Error(`${path} cannot be written: ${(error as Error).message}`, { cause: error })
  }
}
