import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { BENCH, SCRATCH } from '../harness/paths.js'
import { each, listGroups } from './api.js'

const COMPILER_OPTIONS = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: 'es2022',
  module: 'nodenext',
  types: ['node'],
}

/** A call that reads both of the route's responses. */
function writeCall({ send, otherwise, body }, name, field) {
  return `export async function ${name}(): Promise<string | undefined> {
  ${send}
  ${otherwise}
  return ${body}.${field}
}`
}

/**
 * Calls that must not compile. Types that had given way to `any` would be cheap, and would fail
 * here.
 */
function writeMisuse(contender, group) {
  const route = group.routes.at(-1)
  const wrongInput = contender.call(group, route, `title: 'a', ${route.field}: 'text'`)
  const right = contender.call(group, route)
  return `${writeCall(right, 'wrongOutput', 'id').replace(/.*\.id$/m, '  // @ts-expect-error\n$&')}
export async function wrongInput() {
  // @ts-expect-error
  ${wrongInput.send}
}`
}

/**
 * Writes a TypeScript project in which a contender declares, handles and calls `routes` routes.
 * It gives the folder, and a `cursor` after the dot of a response's body with the completion
 * expected there.
 *
 * @param parent where to put it. Under the root's own `.scratch/`, the project `'ours'` compiles
 * without the peers.
 */
export async function writeProject(id, routes, parent = join(SCRATCH, 'types')) {
  const contender = await import(`./contenders/${id}.js`)
  const groups = listGroups(routes)
  const inCalls = (code) =>
    `import ${contender.clientImport ?? '{ api }'} from '../client.js'\n${code}`
  const writeCalls = (group) =>
    inCalls(
      each(group.routes, (route) =>
        writeCall(contender.call(group, route), route.name, route.field),
      ),
    )
  const paths = Object.fromEntries(
    Object.entries(contender.paths ?? {}).map(([name, file]) => [
      name,
      [join(BENCH, 'node_modules', file)],
    ]),
  )

  const middle = groups[groups.length >> 1]
  const edited = `calls/${middle.name}.ts`
  const files = Object.assign(
    {
      'tsconfig.json': JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, paths } }, null, 2),
      'calls/misuse.ts': inCalls(writeMisuse(contender, groups.at(-1))),
    },
    contender.rootFiles(groups),
    ...groups.map((group) => ({
      ...contender.groupFiles(group),
      [`calls/${group.name}.ts`]: writeCalls(group),
    })),
  )

  const folder = join(parent, `${id}-${routes}`)
  rmSync(folder, { recursive: true, force: true })
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), `${text}\n`)
  }
  const expected = middle.routes[0].field
  return {
    folder,
    cursor: {
      file: join(folder, edited),
      position: files[edited].indexOf(`.${expected}\n`) + 1,
      expected,
    },
  }
}
