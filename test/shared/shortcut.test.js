import assert from 'node:assert/strict'
import { Type } from '@sinclair/typebox'
import fc from 'fast-check'
import t from 'tap'
import { checkerOf } from '../../dist/server/common/options.js'
import { DEFAULT_LIMITS } from '../../dist/shared/read/limits.js'
import { FieldReader } from '../../dist/shared/read/read-fields.js'
import { convert } from '../../dist/shared/schema/convert.js'

const leaves = [
  Type.String(),
  Type.String({ minLength: 1, maxLength: 2 }),
  Type.String({ minLength: 2 }),
  Type.String({ pattern: '^a' }),
  Type.String({ default: 'a' }),
  Type.Literal('a'),
  Type.Literal(1),
  Type.Integer(),
  Type.Integer({ minimum: 1, maximum: 2 }),
  Type.Number({ exclusiveMinimum: 0 }),
  Type.Integer({ default: 2 }),
  Type.Boolean(),
  Type.Date(),
  Type.Date({ minimumTimestamp: 9 }),
  Type.Union([Type.String(), Type.Null()]),
  Type.Union([Type.String(), Type.Integer()]),
  Type.Union([Type.Literal('a'), Type.Literal('1')]),
  Type.Unsafe({ type: 'string', nullable: true }),
  Type.Transform(Type.String())
    .Decode((text) => `${text}!`)
    .Encode((text) => `${text}?`),
]
const { schema } = fc.letrec((tie) => ({
  any: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(...leaves),
    fc
      .tuple(tie('any'), fc.constantFrom({}, { maxItems: 1 }, { uniqueItems: true }))
      .map((parts) => Type.Array(...parts)),
    tie('schema'),
  ),
  schema: fc
    .tuple(
      tie('any'),
      tie('any'),
      fc.constantFrom({}, {}, { additionalProperties: false }, { minProperties: 2 }),
    )
    .map(([a, b, options]) => Type.Object({ a, b: Type.Optional(b) }, options)),
}))
const objectsOf = (scalars) =>
  fc.letrec((tie) => ({
    any: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: scalars, weight: 5 },
      { arbitrary: fc.array(scalars, { maxLength: 2 }), weight: 1 },
      { arbitrary: tie('object'), weight: 1 },
    ),
    object: fc.record({ a: tie('any'), b: tie('any'), c: scalars }, { requiredKeys: [] }),
  })).object
const texts = fc.constantFrom(
  '',
  'a',
  'ab',
  '😀',
  'abc',
  '1',
  '2',
  '01',
  '-1',
  '1.5',
  'true',
  'NaN',
  null,
)
const values = fc.oneof(
  texts,
  fc.constantFrom(0, 1, 2, 1.5, 2 ** 53, NaN, true, new Date(5), new Date(NaN)),
)
const fail = (path, message) => assert.fail(`${path} ${message}`)

const fullPaths = {
  sending(checker, value) {
    const wire = convert(checker.shape, value, { sending: true, judge: checker }, fail)
    assert.ok(checker.check(wire))
    return wire
  },
  json(checker, wire) {
    assert.ok(checker.check(wire))
    return convert(checker.shape, wire, { judge: checker, defaults: true }, fail)
  },
  text: (checker, fields) =>
    fullPaths.json(checker, new FieldReader(DEFAULT_LIMITS, checker).read(fields)),
}

for (const [way, fullPath] of Object.entries(fullPaths)) {
  t.test(`what the shortcut takes, the full path takes with the same result: ${way}`, async (t) => {
    let taken = 0
    fc.assert(
      fc.property(
        schema,
        fc.array(objectsOf(way === 'text' ? texts : values), { minLength: 30, maxLength: 30 }),
        (drawn, inputs) => {
          const checker = checkerOf(drawn, way !== 'sending')
          for (const input of inputs) {
            const plain = checker.shortcut(input, way === 'text')
            if (plain === undefined) continue
            taken++
            assert.deepEqual(plain, fullPath(checker, input))
          }
        },
      ),
      { seed: 20261221, numRuns: 3000 },
    )
    t.ok(taken > 200, `${taken} values`)
  })
}
