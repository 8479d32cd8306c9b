import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { root, scratchFolder, tscOf, TYPESCRIPT } from './scratch.js'

export { root, TYPESCRIPT }

const OPTIONS = {
  target: 'es2022',
  lib: ['es2023', 'dom', 'dom.iterable', 'dom.asynciterable'],
  module: 'nodenext',
  types: [],
  strict: true,
  skipLibCheck: true,
  noEmit: true,
}

const MARK = /^\s*\/\/ @ts-expect-error (.+)$/

/**
 * A user's project, which sees this package only through `node_modules` and its `exports`. It
 * stands inside the repository, so that it finds the other packages, and is removed when the test
 * ends.
 *
 * A line after `// @ts-expect-error some text` must fail with a message that holds that text.
 */
export function createProject(t, sources) {
  const folder = scratchFolder(t, 'types')
  const installed = join(folder, 'node_modules', 'route-contract')
  cpSync(join(root, 'dist'), join(installed, 'dist'), { recursive: true })
  cpSync(join(root, 'package.json'), join(installed, 'package.json'))
  writeFileSync(join(folder, 'package.json'), '{ "name": "app", "type": "module" }')

  const expected = new Map()
  for (const [name, source] of Object.entries(sources)) {
    const lines = source.split('\n').map((line, index) => {
      const text = MARK.exec(line)?.[1]
      if (text) expected.set(`${name}:${index + 2}`, text)
      return text ? '' : line
    })
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), lines.join('\n'))
  }

  function lineAt(place = '') {
    const [name, line] = place.split(':')
    return sources[name]?.split('\n')[line - 1].trim().slice(0, 300) ?? ''
  }

  /**
   * Compiles some of the files. `faults` has each error that was not expected, and each expected
   * one that did not come.
   */
  function compile(version, options = {}, files = Object.keys(sources)) {
    // Each thread of TypeScript 7 would repeat much of the others' work.
    const threads = version === '7' ? { singleThreaded: true } : {}
    writeFileSync(
      join(folder, 'tsconfig.json'),
      JSON.stringify({ compilerOptions: { ...OPTIONS, ...threads, ...options }, files }),
    )
    const { stdout, stderr, status } = spawnSync(
      process.execPath,
      [tscOf(version), '--pretty', 'false', '--extendedDiagnostics'],
      { cwd: folder, encoding: 'utf8', maxBuffer: 1e8 },
    )
    const errors = new Map()
    for (const error of stdout.split(/\n(?=\S)/).filter((entry) => /error TS\d+/.test(entry))) {
      const place = /^(.+?)\((\d+),\d+\)/.exec(error)?.slice(1).join(':')
      errors.set(place, `${errors.get(place) ?? ''}${error}\n`)
    }
    const faults = [...errors]
      .filter(([place]) => !expected.has(place))
      .map(([place, error]) => `${error.slice(0, 1500)}${lineAt(place)}`)
    for (const [place, text] of expected) {
      if (!files.includes(place.split(':')[0]) || errors.get(place)?.includes(text)) continue
      faults.push(
        `${place} should fail with "${text}", but gave: ${errors.get(place)?.slice(0, 1500) ?? 'no error'}\n${lineAt(place)}`,
      )
    }
    const instantiations = Number(/^Instantiations:\s+(\d+)/m.exec(stdout)?.[1])
    if (!instantiations || (status !== 0 && !errors.size)) {
      faults.push(`The compiler stopped: ${stderr}${stdout}`)
    }
    return { faults, instantiations }
  }

  return {
    folder,
    compile,
    options: OPTIONS,
    read: (name) => readFileSync(join(folder, name), 'utf8'),
  }
}
