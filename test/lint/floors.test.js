import { ESLint } from 'eslint'
import t from 'tap'
import { floors } from '../../lint/floors.js'

const eslint = new ESLint({
  overrideConfigFile: true,
  overrideConfig: {
    files: ['**/*.ts'],
    plugins: { own: { rules: { floors } } },
    rules: { 'own/floors': 'error' },
  },
})

async function errorsOf(filePath, source) {
  const [{ messages }] = await eslint.lintText(`import '${source}'`, { filePath })
  return messages.map(({ message }) => message).join()
}

t.test('other code imports shared/schema only through its entries', async (t) => {
  const file = 'server/request/new.ts'
  t.equal(await errorsOf(file, '../../shared/schema/index.js'), '')
  t.match(await errorsOf(file, '../../shared/schema/plan/plan-for.js'), /is internal/)
  t.match(await errorsOf(file, '../../shared/schema/shapes.js'), /ask the plan/)
  t.equal(await errorsOf('server/openapi/new.ts', '../../shared/schema/shapes.js'), '')
})

t.test('a floor imports only those below it', async (t) => {
  t.match(await errorsOf('server/request/new.ts', '../../tools/testing/index.js'), /not on a floor/)
})
