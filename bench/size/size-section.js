import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { comparison } from '../harness/comparison.js'
import { SCRATCH } from '../harness/paths.js'
import { select, settings } from '../harness/settings.js'
import { exactBytes } from '../harness/units.js'
import { measureSize } from './measure-size.js'

const REMIX = { name: 'Remix route-pattern' }

/** An id names a file of `bundles/`, and ends with its work. */
const BUNDLES = [
  { id: 'ours-href' },
  { id: 'remix-href', ...REMIX },
  { id: 'path-to-regexp-href', name: 'path-to-regexp' },
  { id: 'ours-client' },
  { id: 'ours-typebox-client' },
  { id: 'ours-zod-client' },
  { id: 'ours-snapshot-client' },
  { id: 'hono-client', name: 'Hono', schemas: 'types only' },
  { id: 'orpc-client', name: 'oRPC', schemas: 'OpenAPI link, no schemas' },
  { id: 'ts-rest-client', name: 'ts-rest', schemas: 'imports Zod 3 itself' },
  { id: 'ours-match' },
  { id: 'ours-namespace-match' },
  { id: 'remix-match', ...REMIX, schemas: 'no validation' },
]

function writeProfiles(results) {
  mkdirSync(join(SCRATCH, 'profiles'), { recursive: true })
  for (const { id, modules } of results) {
    writeFileSync(join(SCRATCH, 'profiles', `size-${id}.json`), JSON.stringify(modules, null, 2))
  }
}

export const title = 'Bundle size'

export async function run() {
  const all = await Promise.all(
    select(BUNDLES).map(async (bundle) => ({ ...bundle, ...(await measureSize(bundle.id)) })),
  )
  if (settings.profile) writeProfiles(all)
  const figure = (work, peer) => ({
    results: all.filter(({ id }) => id.endsWith(`-${work}`)),
    ours: `ours-${work}`,
    against: `${peer}-${work}`,
    key: 'gzipped',
    unit: exactBytes,
    absolute: true,
  })
  return `${comparison([
    { ...figure('href', 'remix'), work: 'One route and `href`', target: 7000 },
    { ...figure('client', 'hono'), work: 'One route and the client', target: 10_000 },
    {
      ...figure('client', 'hono'),
      work: 'The same, with TypeBox schemas',
      ours: 'ours-typebox-client',
    },
    {
      ...figure('client', 'hono'),
      work: 'The client, with a Zod contract of 100 routes',
      ours: 'ours-zod-client',
    },
    {
      ...figure('client', 'hono'),
      work: "The same, from that contract's snapshot",
      ours: 'ours-snapshot-client',
      target: 16_000,
    },
    {
      ...figure('match', 'remix'),
      work: 'The matcher, with validation (TypeBox)',
      target: 45_000,
      goal: 15_000,
    },
    {
      ...figure('match', 'remix'),
      work: "The same, with all of TypeBox's `Type`",
      ours: 'ours-namespace-match',
    },
  ])}

Bundled and minified by esbuild for a browser, then gzipped at level 9. Each bundle is run before it counts. TypeBox's builders are imported by name, except in the last row.`
}
