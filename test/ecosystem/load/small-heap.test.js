// A body of 1 MiB needs no more than a heap of 128 MB. The benchmark has slower cases too.
import t from 'tap'
import { run } from '../../support/scratch.js'

const server = (schema, body) => `
  import { Type } from '@sinclair/typebox'
  import * as z from 'zod'
  import { route } from 'route-contract'
  import { fetchContract } from 'route-contract/fetch'

  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))
  const listOf = (item) => \`[\${Array(Math.floor(1_048_000 / (item.length + 1))).fill(item)}]\`
  const overlapping = (more) =>
    Type.Union(times(4, (index) => Type.Object({ ...more, [index]: Type.Optional(Type.Date()) })))

  const serve = fetchContract({ it: route.post('/', { body: ${schema} }) }, () => ({}))
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: ${body} }
  console.log((await serve(new Request('http://127.0.0.1/', init))).status)
`

const CASES = {
  'no item has a discriminator': [
    `z.array(z.discriminatedUnion('kind', times(10, (kind) => z.object({ kind: z.literal(kind), at: z.date() })))).max(100)`,
    `listOf('{}')`,
    400,
  ],
  'each date is beside an object': [
    `z.array(z.union([z.object(Object.fromEntries(times(24, (key) => [key, z.date().optional()]))), z.date()]))`,
    `listOf('"2031-05-06"')`,
    200,
  ],
  'each item has an async decoder': [
    'Type.Array(Type.Transform(Type.Number()).Decode(async (item) => item).Encode(Number))',
    `listOf('1')`,
    200,
  ],
  'each item matches four members': ['Type.Array(overlapping())', `listOf('{}')`, 200],
  'each leaf of a recursive union is bad': [
    'Type.Array(Type.Recursive((Self) => overlapping({ a: Type.Optional(Self) })))',
    `listOf('{"a":'.repeat(60) + 7 + '}'.repeat(60))`,
    400,
  ],
}

for (const [title, [schema, body, status]] of Object.entries(CASES)) {
  t.test(title, async (t) => {
    const flags = ['--max-old-space-size=128', '--input-type=module', '--eval']
    const { output } = await run(process.execPath, [...flags, server(schema, body)])
    t.equal(output.trim(), `${status}`)
  })
}
