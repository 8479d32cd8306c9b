// An ESLint rule for the layout in docs/architecture.md. It counts `import type` too, which the
// usual rule against circles leaves out.
import { existsSync, readFileSync } from 'node:fs'
import { dirname, join, relative, sep } from 'node:path'
import ts from 'typescript'

const ROOT = join(import.meta.dirname, '..')

/** Bottom first. Each floor lists its rooms, which are folders or files. */
const SHARED = [
  ['shared/type-helpers/', 'shared/route-error.ts', 'shared/media-type.ts', 'shared/hash-of.ts'],
  ['shared/schema/', 'shared/pattern/'],
  ['shared/contract/'],
  ['shared/write/', 'shared/read/'],
  ['shared/bodies/'],
  ['shared/snapshot/'],
]
// The tools for tests stand on the fetch adapter and on the client.
const BUILDINGS = [
  [...SHARED, ['shared/index.ts', 'shared/match.ts']],
  [...SHARED, ['client/fetch/'], ['client/navigation/', 'client/query/', 'client/index.ts']],
  [
    ...SHARED,
    ['server/common/'],
    ['server/request/', 'server/response/'],
    ['server/handlers/', 'server/openapi/', 'server/changes/', 'server/node/'],
    ['server/fastify/', 'server/express/', 'server/fetch/', 'server/command/'],
    ['client/fetch/'],
    ['server/testing/'],
  ],
]

const toName = (path) => relative(ROOT, path).replaceAll(sep, '/')
const resolve = (from, source) => toName(join(ROOT, dirname(from), source)).replace(/\.js$/, '.ts')
const roomOf = (name) => BUILDINGS.flat(2).find((room) => name.startsWith(room))

function isBelow(lower, upper) {
  const floors = BUILDINGS.find((building) => building.flat().includes(upper))
  const level = floors.findIndex((rooms) => rooms.includes(upper))
  return floors.slice(0, level).flat().includes(lower)
}

function importsOf(name) {
  const path = join(ROOT, name)
  if (!existsSync(path)) return []
  const { importedFiles } = ts.preProcessFile(readFileSync(path, 'utf8'))
  const own = importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
  return own.map(({ fileName }) => resolve(name, fileName))
}

/** The files that lead from one to another. Only imports inside a room can make a circle. */
function findWay(from, to, seen = new Set()) {
  if (from === to) return [to]
  if (seen.has(from) || roomOf(from) !== roomOf(to)) return undefined
  seen.add(from)
  for (const next of importsOf(from)) {
    const way = findWay(next, to, seen)
    if (way) return [from, ...way]
  }
}

function faultOf(name, target) {
  const [room, targetRoom] = [roomOf(name), roomOf(target)]
  if (!room) return `${name} is on no floor; add its folder to lint/floors.js`
  if (room !== targetRoom) {
    return isBelow(targetRoom, room) ? undefined : `${target} is not on a floor below ${room}`
  }
  const way = findWay(target, name)
  return way && `This import makes a circle: ${[name, ...way].join(' > ')}`
}

export const floors = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const name = toName(context.filename)
    const check = ({ source }) => {
      const message = source?.value.startsWith('.') && faultOf(name, resolve(name, source.value))
      if (message) context.report({ node: source, message })
    }
    return { 'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration': check }
  },
}
