// A server parses with a copy of a Zod schema that has refinements. The copy must parse as Zod does.
import t from 'tap'
import * as z from 'zod'
import { route } from 'route-contract'
import { fetchContract } from 'route-contract/fetch'

const word = z.string().refine((text) => text !== 'bad', { error: 'is bad', path: ['inner'] })
const variant = (kind) => z.object({ kind: z.literal(kind), word })
const Tree = z.object({
  word,
  get children() {
    return z.array(Tree).optional()
  },
})
const List = z.lazy(() => z.union([word, z.array(List)]))
let count = 0

const SCHEMAS = {
  'a discriminated union': z.discriminatedUnion('kind', [variant('a'), variant('b')]),
  'an exclusive union': z.xor([word, z.literal('ok')]),
  'an intersection': z.intersection(variant('a'), z.object({ more: word.optional() })),
  'a tuple': z.tuple([word], word),
  'a record': z.record(word, word),
  'a record of an enum': z.partialRecord(z.enum(['word', 'kind']), word),
  'a strict object': z.strictObject({ word }, { error: 'is odd' }),
  'a catchall': z.object({}).catchall(word),
  'a recursive object': Tree,
  'a lazy schema': List,
  'a default function': z.object({ word, id: z.int().default(() => count) }),
  wrappers: z.object({ word: word.prefault('x').nonoptional().readonly(), kind: word.catch('?') }),
  'a format': z.email().refine(Boolean).toLowerCase(),
  'a custom type': z.custom((value) => value === 'ok', 'is not ok'),
  'a transform with an issue': word.transform((text, context) => {
    if (text === 'ok') context.addIssue('is too plain')
    return [text]
  }),
  superRefine: z.array(word).superRefine((_, context) => context.addIssue('is a list')),
  'a refinement that runs despite issues': variant('a').refine(() => false, { when: () => true }),
}

const VALUES = ['ok', 'bad', 'A@B.example', 7].flatMap((word) => [
  word,
  [word, [word]],
  [word, word],
  { word },
  { kind: 'a', word, bad: word },
  { word: 'ok', children: [{ word }] },
])

for (const [title, schema] of Object.entries(SCHEMAS)) {
  t.test(title, async (t) => {
    const serve = fetchContract({ it: route.post('/', { body: schema }) }, ({ body }) => ({ body }))
    const [found, wanted] = [[], []]
    for (const value of VALUES) {
      count++
      const headers = { 'content-type': 'application/json' }
      const response = await serve('/', { method: 'POST', headers, body: JSON.stringify(value) })
      const { body, issues } = await response.json()
      const { data, error } = schema.safeParse(value)
      const toText = ({ path, message }) => `${path.join('.')} ${message}`
      found.push(body ?? issues.map(toText).filter((text) => !text.endsWith('is not allowed')))
      wanted.push(data ?? error.issues.map(toText))
    }
    t.strictSame(found, wanted)
  })
}
