import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import t from 'tap'
import ts from 'typescript'
import { tscOf, TYPESCRIPT } from '../support/scratch.js'

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url))

t.test('the example compiles, and a wrong screen or param does not', async (t) => {
  const given = [tscOf(TYPESCRIPT), '-p', pathOf('fixtures')]
  const { status, stdout, stderr } = spawnSync(process.execPath, given, { encoding: 'utf8' })
  t.strictSame([stdout + stderr, status], ['', 0])
})

t.test('the declarations of linking need no React and no React Navigation', async (t) => {
  const program = ts.createProgram([pathOf('../../dist/client/navigation/linking.d.ts')], {
    module: ts.ModuleKind.NodeNext,
    types: [],
    noLib: true,
  })
  const files = program.getSourceFiles().map(({ fileName }) => fileName)
  t.ok(files.some((file) => file.endsWith('param-types.d.ts')))
  t.strictSame(
    files.filter((file) => /node_modules\/(@types\/)?@?react/.test(file)),
    [],
  )
})
