import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import t from 'tap'
import ts from 'typescript'

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url))

for (const compiler of ['typescript', 'typescript-7']) {
  t.test(
    `the example compiles, and a wrong screen or param does not, on ${compiler}`,
    async (t) => {
      const { status, stdout, stderr } = spawnSync(
        process.execPath,
        [pathOf(`../../node_modules/${compiler}/bin/tsc`), '-p', pathOf('fixtures')],
        { encoding: 'utf8' },
      )
      t.strictSame([stdout + stderr, status], ['', 0])
    },
  )
}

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
