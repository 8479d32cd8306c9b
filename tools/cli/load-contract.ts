import { stat } from 'node:fs/promises'
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { listRoutes, type Group } from '../../shared/contract/define-contract.js'
import { isObject, typeOf } from '../../shared/values.js'

type Exports = Record<string, unknown>

async function loaderFor(path: string): Promise<(url: string) => Promise<unknown>> {
  if (!/\.([cm]?ts|[jt]sx)$/.test(path)) return (url) => import(url)
  const { createJiti } = await import('jiti').catch(() => {
    throw Error(`loading ${path} needs a TypeScript loader; run "npm install --save-dev jiti"`)
  })
  return (url) =>
    createJiti(url, {
      fsCache: false,
      interopDefault: false,
      jsx: true,
      tsconfigPaths: true,
    }).import(url)
}

async function loadExports(path: string): Promise<Exports> {
  const found = await stat(path).catch(() => undefined)
  if (!found?.isFile()) throw Error(`there is no file ${path}`)
  if (path.endsWith('.json')) throw Error(`${path} is JSON; give the source file of a contract`)
  const load = await loaderFor(path)
  try {
    return (await load(pathToFileURL(resolve(path)).href)) as Exports
  } catch (error) {
    throw Error(
      `${path} has thrown as it loaded: ${(error as Error | undefined)?.message ?? error}`,
      { cause: error },
    )
  }
}

/** The contract that a file exports: as `name`, or else as `contract` or the default export. */
export async function loadContract(path: string, name: string | undefined): Promise<Group> {
  const exports = await loadExports(path)
  // A CommonJS file's exports are all on its default export.
  const inner = (exports.default ?? {}) as Exports
  const isCompiled = !!inner.__esModule || /\.c[jt]s$/.test(path)
  const wanted = name ?? 'contract'
  const contract =
    exports[wanted] ??
    (isCompiled ? inner[wanted] : undefined) ??
    (name ? undefined : (isCompiled && inner.default) || exports.default)
  if (contract === undefined) {
    const names = Object.keys(exports).join(', ') || 'nothing'
    throw Error(`${path} has no export "${wanted}"; it exports ${names}. Name one with --export`)
  }
  try {
    if (!isObject(contract)) throw Error(`it is of the type ${typeOf(contract)}`)
    if (listRoutes(contract as Group).size) return contract as Group
    throw Error('it has no routes')
  } catch (error) {
    throw Error(`what ${path} exports is not a contract: ${(error as Error).message}`, {
      cause: error,
    })
  }
}
