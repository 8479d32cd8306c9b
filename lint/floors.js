// An ESLint rule for the layout in docs/architecture.md. It counts `import type` too, which the
// usual rule against cycles leaves out.
import { existsSync, readFileSync } from 'node:fs'
import { dirname, join, relative, sep } from 'node:path'
import ts from 'typescript'

const ROOT = join(import.meta.dirname, '..')

/** Bottom first. Each floor lists its folders and files. */
const SHARED = [
  [
    'shared/type-helpers/',
    'shared/route-error.ts',
    'shared/media-type.ts',
    'shared/hash-of.ts',
    'shared/printable.ts',
    'shared/values.ts',
  ],
  ['shared/schema/', 'shared/pattern/'],
  ['shared/contract/'],
  ['shared/write/', 'shared/read/'],
  ['shared/bodies/'],
  ['shared/snapshot/'],
]
const CLIENT = [['client/fetch/'], ['client/navigation/', 'client/query/', 'client/index.ts']]
const SERVER = [
  ['server/common/'],
  ['server/codegen/'],
  ['server/request/', 'server/response/'],
  ['server/handlers/'],
  ['server/lifecycle/', 'server/node/', 'server/openapi/'],
  ['server/fastify/', 'server/express/', 'server/fetch/'],
]
const TOOLS = [['tools/changes/', 'tools/testing/'], ['tools/cli/']]
/** A folder follows the first stack that has it, so only the tools see both server and client. */
const STACKS = [
  [...SHARED, ['shared/index.ts', 'shared/match.ts']],
  [...SHARED, ...CLIENT],
  [...SHARED, ...SERVER],
  [...SHARED, ...CLIENT, ...SERVER, ...TOOLS],
]

/** What code outside `shared/schema` may import from it. */
const SCHEMA_ENTRIES = ['index.ts', 'validation.ts', 'shapes.ts', 'types/']

/** The code that writes schemas out, as JSON Schema or as a snapshot. Only it may see a shape. */
const SHAPE_READERS = [
  'server/openapi/',
  'tools/changes/save/',
  'tools/testing/generator-schemas.ts',
]

const toName = (path) => relative(ROOT, path).replaceAll(sep, '/')
const resolve = (from, source) => toName(join(ROOT, dirname(from), source)).replace(/\.js$/, '.ts')
const folderOf = (name) => STACKS.flat(2).find((folder) => name.startsWith(folder))

function isBelow(lower, upper) {
  const floors = STACKS.find((stack) => stack.flat().includes(upper))
  const level = floors.findIndex((folders) => folders.includes(upper))
  return floors.slice(0, level).flat().includes(lower)
}

function importsOf(name) {
  const path = join(ROOT, name)
  if (!existsSync(path)) return []
  const { importedFiles } = ts.preProcessFile(readFileSync(path, 'utf8'))
  const own = importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
  return own.map(({ fileName }) => resolve(name, fileName))
}

/** The files that lead from one to another. Only imports inside a folder can make a cycle. */
function findImportPath(from, to, seen = new Set()) {
  if (from === to) return [to]
  if (seen.has(from) || folderOf(from) !== folderOf(to)) return undefined
  seen.add(from)
  for (const next of importsOf(from)) {
    const path = findImportPath(next, to, seen)
    if (path) return [from, ...path]
  }
}

function entryErrorOf(name, target) {
  if (name.startsWith('shared/schema/') || !target.startsWith('shared/schema/')) return undefined
  if (!SCHEMA_ENTRIES.some((entry) => target.startsWith(`shared/schema/${entry}`))) {
    return `${target} is internal; import from one of shared/schema/{${SCHEMA_ENTRIES}}`
  }
  const mayReadShapes = SHAPE_READERS.some((reader) => name.startsWith(reader))
  if (target === 'shared/schema/shapes.ts' && !mayReadShapes) {
    return 'Only JSON Schema output and snapshot saving read a shape; ask the plan'
  }
}

function errorOf(name, target) {
  const [folder, targetFolder] = [folderOf(name), folderOf(target)]
  if (!folder) return `${name} is on no floor; add its folder to lint/floors.js`
  if (folder !== targetFolder) {
    return isBelow(targetFolder, folder)
      ? entryErrorOf(name, target)
      : `${target} is not on a floor below ${folder}`
  }
  const path = findImportPath(target, name)
  return path && `This import makes a cycle: ${[name, ...path].join(' > ')}`
}

export const floors = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const name = toName(context.filename)
    const check = ({ source }) => {
      const message = source?.value.startsWith('.') && errorOf(name, resolve(name, source.value))
      if (message) context.report({ node: source, message })
    }
    return { 'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration': check }
  },
}
