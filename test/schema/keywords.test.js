// Each corner of JSON Schema, as a request body and as a response.
import t from 'tap'
import { defineContract, route } from 'route-contract'
import { answerOf, receiver } from '../support/echo.js'
import { serve } from '../support/servers.js'

const whole = { type: 'integer' }

/** A title, a schema, values that pass it whole, and values that do not pass. */
const cases = [
  [
    'keywords with no type',
    { properties: { a: whole }, items: whole },
    [{ a: 1 }, [1], 'x', null],
    [{ a: 'x' }, ['x']],
  ],
  [
    'true and false inside',
    { properties: { a: true, b: false } },
    [{ a: { deep: 1 } }],
    [{ b: 1 }],
  ],
  ['a list of types', { type: ['integer', 'array'], items: whole }, [1, [1]], [1.5, {}]],
  [
    'objects as constants',
    { enum: [{ a: [1] }, [false]] },
    [{ a: [1] }, [false]],
    [{ a: [true] }, [0]],
  ],
  [
    'a tuple with a rest',
    { prefixItems: [{ type: 'string' }], items: { properties: { a: whole } } },
    [['x', { a: 1 }], []],
    [[1], ['x', { a: 'x' }]],
  ],
  ['contains', { contains: { const: 1 }, maxContains: 1 }, [[1, 2]], [[2], [1, 1]]],
  [
    'unique objects',
    { uniqueItems: true },
    [[{ a: 1 }, { a: 2 }]],
    [
      [
        { a: 1, b: 2 },
        { b: 2, a: 1 },
      ],
    ],
  ],
  [
    'unevaluatedItems',
    { allOf: [{ prefixItems: [whole] }], unevaluatedItems: false },
    [[1]],
    [[1, 2]],
  ],
  [
    'two patterns for a key',
    { patternProperties: { '^a': whole, b$: { maximum: 5 } } },
    [{ ab: 5 }],
    [{ ab: 6 }, { ab: 'x' }],
  ],
  [
    'a number as a key',
    { patternProperties: { '^\\d+$': whole }, additionalProperties: true },
    [{ 1: 1, '-1': 'x' }],
    [{ 1: 'x' }],
  ],
  [
    'keys that every object has',
    { properties: { toString: whole, constructor: whole }, required: ['toString'] },
    [{ toString: 1 }],
    [{}, { toString: 1, constructor: 'x' }],
  ],
  ['propertyNames', { propertyNames: { maxLength: 1 } }, [{ a: 1 }], [{ ab: 1 }]],
  [
    'unevaluatedProperties as a schema',
    { properties: { a: whole }, unevaluatedProperties: { type: 'string' } },
    [{ a: 1, b: 'x' }],
    [{ b: 1 }],
  ],
  [
    'dependentRequired',
    { properties: { a: whole, b: whole }, dependentRequired: { a: ['b'] } },
    [{ a: 1, b: 1 }, {}],
    [{ a: 1 }],
  ],
  ['not', { not: { properties: { a: whole }, required: ['a'] } }, [{ a: 'x' }], [{ a: 1 }]],
  ['oneOf with two matches', { oneOf: [whole, { minimum: 2 }] }, [1, 2.5], [3, 1.5]],
  ['if with no then', { if: { const: 1 }, else: { type: 'string' } }, [1, 'x'], [2]],
  [
    'a reference to the root',
    { properties: { next: { $ref: '#' }, n: whole } },
    [{ next: { next: { n: 1 } } }],
    [{ next: { n: 'x' } }],
  ],
  [
    'a pointer with escapes',
    { $defs: { 'a/b~c%d': whole }, $ref: '#/$defs/a~1b~0c%25d' },
    [1],
    ['x'],
  ],
  [
    'a pointer into a list',
    { prefixItems: [whole, { $ref: '#/prefixItems/0' }] },
    [[1, 2]],
    [[1, 'x']],
  ],
  [
    'keywords beside a reference',
    { $defs: { n: whole }, $ref: '#/$defs/n', maximum: 2 },
    [2],
    [3, 'x'],
  ],
  [
    'a relative $id',
    {
      $id: 'https://a.example/x/root',
      $defs: { n: { $id: 'n', ...whole } },
      items: { $ref: '../x/n' },
    },
    [[1]],
    [['x']],
  ],
  [
    'a property named $ref',
    { properties: { $ref: { type: 'string' } } },
    [{ $ref: 'x' }],
    [{ $ref: 1 }],
  ],
  ['length in characters', { minLength: 2, maxLength: 2 }, ['😀😀'], ['😀', 'abc']],
]

for (const [title, schema, valid, invalid] of cases) {
  t.test(title, async (t) => {
    const { post } = await receiver(t, 'Fastify', { body: schema })
    const answer = (value) => answerOf(t, 'Fastify', schema, value)
    for (const value of valid) {
      t.strictSame((await post(value)).arrived?.body, value, 'arrives')
      t.strictSame((await answer(value)).json, value, 'leaves')
    }
    for (const value of invalid) {
      t.same(
        [(await post(value)).status, (await answer(value)).status],
        [400, 500],
        JSON.stringify(value),
      )
    }
  })
}

t.test('a response may count a property that nothing declares', async (t) => {
  const schema = { properties: { a: whole }, required: ['secret'] }
  t.strictSame((await answerOf(t, 'Fastify', schema, { a: 1, secret: 2 })).json, { a: 1 })
  t.equal((await answerOf(t, 'Fastify', schema, { a: 1 })).status, 500)
})

t.test('what cannot be served is refused at start-up', async (t) => {
  for (const [body, cause] of [
    [{ $ref: 'https://a.example/elsewhere' }, /elsewhere/],
    [{ $defs: { n: { $anchor: 'n' } }, $ref: '#n' }, /#n/],
    [JSON.parse('{ "properties": { "__proto__": {} } }'), /__proto__/],
    [{ properties: { n: { ...whole, default: 'x' } } }, /default/],
  ]) {
    const contract = defineContract({ post: route.post('/', { body }) })
    await t.rejects(
      serve(t, 'Fastify', contract, () => {}),
      cause,
    )
  }
})
