// Contracts and values for the round-trip properties. Small alphabets make routes overlap and
// values collide with them.
import { Type } from '@sinclair/typebox'
import fc from 'fast-check'
import { defineContract, route, RouteError } from 'route-contract'

const WORDS = ['a', 'b', 'me', 'v1', 'a.b', 'é']
const SEGMENTS = [
  ...WORDS,
  ...WORDS,
  ':_',
  ':_',
  ':_',
  ':_',
  ':_?',
  ':_.:_',
  ':_-:_',
  ':_.json',
  'v:_',
  '@:_',
  ':_::go',
  ':_...:_',
]
const AWKWARD = [
  '',
  '.',
  '..',
  '...',
  '/',
  '//',
  'a/b',
  '/a',
  'a/',
  '\\',
  '%',
  '%2F',
  '%25',
  '?',
  '#',
  '&',
  '=',
  '+',
  ' ',
  ',',
  '[',
  'a[0]',
  '$&',
  ':p0',
  'a.json',
  'a:go',
  '@a',
  '1-2',
  '7',
  '007',
  'true',
  'null',
  '\n',
  '\0',
  '\ud800',
  '__proto__',
  'constructor',
  '2026-03-04',
  ...WORDS,
]

export const text = fc.oneof(
  fc.constantFrom(...AWKWARD),
  fc.string({ unit: 'binary', maxLength: 6 }),
  fc.string({ maxLength: 6 }),
)
export const ordinaryText = fc.string({
  unit: fc.constantFrom(...'aZ9 éßøЖжΩאعह日本語한😀\'"!?,;:()&%+/#'),
  minLength: 1,
  maxLength: 20,
})

const patterns = fc
  .tuple(
    fc.array(fc.constantFrom(...SEGMENTS), { maxLength: 3 }),
    fc.constantFrom('', '', '', '', '/', '/*_'),
  )
  .map(([segments, end]) => {
    let count = 0
    return (
      (segments.map((segment) => `/${segment}`).join('') + end).replaceAll(
        '_',
        () => `p${count++}`,
      ) || '/'
    )
  })

const Words = Type.Transform(Type.String())
  .Decode((json) => JSON.parse(json))
  .Encode((words) => JSON.stringify(words))
const unsigned = (number) => number + 0 || 0
const kind = (schema, values) => ({ schema, values })

const SCALARS = [
  kind(Type.String(), text),
  kind(Type.Integer(), fc.maxSafeInteger()),
  kind(Type.Number(), fc.double({ noNaN: true, noDefaultInfinity: true }).map(unsigned)),
  kind(Type.Boolean(), fc.boolean()),
  kind(Type.BigInt(), fc.bigInt()),
  kind(Type.Date(), fc.date({ noInvalidDate: true })),
  kind(
    Type.Union([Type.Literal('a'), Type.Literal(1), Type.Literal('x,y')]),
    fc.constantFrom('a', 1, 'x,y'),
  ),
  kind(Type.Union([Type.Integer(), Type.String()]), fc.oneof(fc.integer(), text)),
  kind(
    Type.Union([Type.String(), Type.Boolean(), Type.Date()]),
    fc.oneof(text, fc.boolean(), fc.date({ noInvalidDate: true })),
  ),
  kind(Words, fc.array(ordinaryText, { maxLength: 2 })),
]

const plain = (object) => Object.fromEntries(Object.entries(object))
const objectOf = (fields) => {
  const keys = fields.map((_field, index) => `k${index}`)
  return kind(
    Type.Object(
      Object.fromEntries(
        fields.map(([{ schema }, optional], index) => [
          keys[index],
          optional ? Type.Optional(schema) : schema,
        ]),
      ),
    ),
    fc
      .record(Object.fromEntries(fields.map(([{ values }], index) => [keys[index], values])), {
        requiredKeys: keys.filter((_key, index) => !fields[index][1]),
      })
      .map(plain),
  )
}

const { object: objects } = fc.letrec((tie) => ({
  any: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(...SCALARS),
    tie('any').map(({ schema, values }) =>
      kind(Type.Union([schema, Type.Null()]), fc.option(values)),
    ),
    tie('any').map(({ schema, values }) =>
      kind(Type.Array(schema), fc.array(values, { maxLength: 3 })),
    ),
    fc
      .constantFrom(...SCALARS.slice(0, 6))
      .map(({ schema, values }) =>
        kind(
          Type.Union([schema, Type.Array(schema)]),
          fc.oneof(values, fc.array(values, { maxLength: 2 })),
        ),
      ),
    fc
      .tuple(tie('any'), tie('any'))
      .map(([a, b]) => kind(Type.Tuple([a.schema, b.schema]), fc.tuple(a.values, b.values))),
    tie('any').map(({ schema, values }) =>
      kind(
        Type.Record(Type.String(), schema),
        fc
          .dictionary(fc.oneof(text, fc.constantFrom('0', '1', '2026')), values, { maxKeys: 2 })
          .map(plain),
      ),
    ),
    tie('object'),
  ),
  object: fc.array(fc.tuple(tie('any'), fc.boolean()), { maxLength: 3 }).map(objectOf),
}))

const routes = fc
  .tuple(
    fc.constantFrom('get', 'get', 'post'),
    patterns,
    fc.option(fc.constantFrom(...SCALARS), { freq: 2 }),
    objects,
    objects,
  )
  .map(([method, pattern, first, query, body]) => {
    const names = [...pattern.matchAll(/(?<!:)[:*](p\d)(\??)/g)]
    const typed = first && pattern.includes(':p0') && !pattern.includes(':p0?') ? first : undefined
    const params = fc.record(
      Object.fromEntries(names.map(([, name]) => [name, (name === 'p0' && typed?.values) || text])),
      { requiredKeys: names.filter(([, , optional]) => !optional).map(([, name]) => name) },
    )
    const spec = {
      query: query.schema,
      ...(typed && { params: Type.Object({ p0: typed.schema }) }),
      ...(method === 'post' && { body: body.schema }),
    }
    return {
      route: route[method](pattern, spec),
      inputs: fc.record({
        params: params.map(plain),
        query: query.values,
        hash: text,
        ...(method === 'post' && { body: body.values }),
      }),
    }
  })

/** A contract, less the routes that repeat an earlier one's shape, and some calls to it. */
export const scenarios = fc.array(routes, { minLength: 2, maxLength: 10 }).chain((drawn) => {
  const kept = {}
  const calls = drawn.flatMap(({ route, inputs }, index) => {
    try {
      defineContract({ ...kept, [`r${index}`]: route })
    } catch (error) {
      if (error.code !== 'INVALID_CONTRACT') throw error
      return []
    }
    kept[`r${index}`] = route
    return [inputs.map((input) => ({ name: `r${index}`, input }))]
  })
  return fc.record({
    contract: fc.constant(defineContract(kept)),
    calls: fc.array(fc.oneof(...calls), { minLength: 15, maxLength: 15 }),
  })
})

const REASONS =
  /is missing or empty|cannot be "\." or "\.\."|lone surrogate|would reach r\d|would be read back as|cannot be a key/

/** Whether an error is the builder's refusal, for one of the documented reasons. */
export const isFairRefusal = (error) =>
  error instanceof RouteError && error.code === 'INVALID_VALUE' && REASONS.test(error.message)
