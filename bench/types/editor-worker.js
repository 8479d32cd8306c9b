import assert from 'node:assert/strict'
import { join } from 'node:path'
import ts from 'typescript'

export function setUp({ folder, cursor }) {
  const { fileNames, options } = ts.parseJsonConfigFileContent(
    JSON.parse(ts.sys.readFile(join(folder, 'tsconfig.json'))),
    ts.sys,
    folder,
  )
  const edited = cursor.file.replaceAll('\\', '/')
  let edits = 0
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCompilationSettings: () => options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => fileNames,
    getScriptVersion: (file) => `${file === edited ? edits : 0}`,
    getScriptSnapshot: (file) =>
      ts.ScriptSnapshot.fromString(ts.sys.readFile(file) + (file === edited ? `// ${edits}` : '')),
  })

  return {
    /** An edit makes the service drop every type that it has worked out, as a keystroke does. */
    editAndComplete() {
      edits++
      const start = performance.now()
      const names = service
        .getCompletionsAtPosition(edited, cursor.position, {})
        ?.entries.map(({ name }) => name)
      const completion = (performance.now() - start) * 1e6
      assert.deepEqual(names?.sort(), [cursor.expected, 'id', 'tags'])
      return { completion }
    },
  }
}
