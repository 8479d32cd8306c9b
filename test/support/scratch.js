import { execFile } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))

/** The compiler that type tests use. `npm run test:ecosystem` runs them again on the older ones. */
export const TYPESCRIPT = process.env.TYPESCRIPT ?? '7'

const COMPILERS = { 5.9: 'typescript', 6: 'typescript-6', 7: 'typescript-7' }

/** `node_modules/.bin/tsc` may be any of them. */
export const tscOf = (version) => join(root, 'node_modules', COMPILERS[version], 'bin/tsc')

/**
 * A folder for one test, inside the package so that `route-contract` and its dev dependencies
 * resolve.
 */
export function scratchFolder(t, name, inside = '.') {
  mkdirSync(join(root, inside, '.scratch'), { recursive: true })
  const folder = mkdtempSync(join(root, inside, '.scratch', `${name}-`))
  t.teardown(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** Runs a program to its end, and gives its exit code and all that it printed. */
export const run = (command, args, options) =>
  new Promise((resolve) => {
    const env = { ...process.env, ...options?.env }
    execFile(command, args, { ...options, env }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, output: stdout + stderr, stdout }),
    )
  })

/**
 * Compiles a folder under `strict`, and gives what the compiler has to say: nothing, if all is
 * well.
 */
export async function compile(folder, { include, exclude, version = TYPESCRIPT, ...options } = {}) {
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    module: 'nodenext',
    jsx: 'react-jsx',
    types: ['node'],
    skipLibCheck: true,
    skipDefaultLibCheck: true,
    ...options,
  }
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ compilerOptions, include, exclude }),
  )
  const { code, output } = await run(process.execPath, [tscOf(version), '-p', folder])
  return code ? `${output}(exit ${code})` : output
}
