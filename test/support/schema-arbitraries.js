// JSON Schemas whose parts overlap, and values for them. With so few keys and scalars, many of the
// values are valid, and many fit more than one member of a union.
import { Type } from '@sinclair/typebox'
import fc from 'fast-check'

const KEYS = ['a', 'b', 'c', 'd']
const key = fc.constantFrom(...KEYS)
const few = (item, minLength = 1) => fc.array(item, { minLength, maxLength: 3 })
const plain = (value) => structuredClone(value)
const keyed = (item, keys = key) =>
  fc.dictionary(keys, item, { minKeys: 1, maxKeys: 3 }).map((object) => ({ ...object }))
const sometimes = (keywords) =>
  fc.oneof({ arbitrary: fc.constant({}), weight: 3 }, { arbitrary: keywords, weight: 1 })
const joined = (...parts) => fc.tuple(...parts).map((drawn) => Object.assign({}, ...drawn))

const JSON_LEAVES = [
  { type: 'string' },
  { type: 'integer' },
  { type: ['string', 'integer', 'null'] },
  { type: ['string', 'integer'], minLength: 2, minimum: 1 },
  { type: ['string', 'number'], pattern: '^x' },
  { const: 'x' },
  { const: 1 },
  { enum: ['x', 'yy', 1, null] },
  { anyOf: [{ const: 'x', type: 'string' }, { const: 1 }, { const: 'yy' }] },
  { anyOf: [{ type: 'string' }, { type: 'null' }, { type: 'number', maximum: 1 }] },
]

const CONSTRAINTS = [
  fc.record({ required: few(key).map((keys) => [...new Set(keys)].slice(0, 1)) }),
  fc.constant({ minProperties: 2 }),
  fc.record({ not: fc.record({ required: fc.constant(['c', 'd']) }) }),
]

/**
 * Object schemas. Each names some properties of its own, so that none is open by saying nothing.
 */
function objectSchemas(leaves) {
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2, depthIdentifier: 'value' },
      { arbitrary: fc.constantFrom(...leaves), weight: 6 },
      { arbitrary: tie('object'), weight: 1 },
      {
        arbitrary: tie('object').map((object) => ({ anyOf: [object, { type: 'null' }] })),
        weight: 1,
      },
      { arbitrary: tie('value').map((items) => ({ type: 'array', items })), weight: 1 },
    ),
    own: joined(
      fc.record({ type: fc.constant('object'), properties: keyed(tie('value')) }),
      sometimes(CONSTRAINTS[0]),
      sometimes(
        sometimes(
          fc.oneof(
            fc.record({ additionalProperties: fc.constantFrom(false, ...leaves) }),
            fc.record({
              patternProperties: keyed(
                fc.constantFrom(...leaves),
                fc.constantFrom('^[ab]$', '^[b-e]$'),
              ),
            }),
          ),
        ),
      ),
    ),
    part: fc.oneof(
      { maxDepth: 1, depthIdentifier: 'part' },
      { arbitrary: tie('own'), weight: 5 },
      { arbitrary: fc.oneof(...CONSTRAINTS), weight: 1 },
      { arbitrary: tie('object'), weight: 1 },
    ),
    test: fc
      .tuple(key, fc.constantFrom('x', 1))
      .map(([name, value]) => ({ properties: { [name]: { const: value } }, required: [name] })),
    object: joined(
      tie('own'),
      sometimes(fc.record({ allOf: few(tie('part')) })),
      sometimes(fc.record({ anyOf: few(tie('part'), 2) })),
      sometimes(fc.record({ oneOf: few(tie('part'), 2) })),
      sometimes(
        fc.record(
          { if: tie('test'), then: tie('own'), else: tie('part') },
          { requiredKeys: ['if', 'then'] },
        ),
      ),
      sometimes(fc.record({ dependentSchemas: keyed(tie('own')) })),
    ),
  })).object
}

function objectsOf(scalars) {
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: fc.constantFrom(...scalars), weight: 8 },
      { arbitrary: tie('object'), weight: 1 },
      { arbitrary: fc.array(tie('value'), { maxLength: 2 }), weight: 1 },
    ),
    object: fc
      .dictionary(fc.constantFrom(...KEYS, 'secret'), tie('value'), { maxKeys: 4 })
      .map((object) => ({ ...object })),
  })).object
}

export const jsonSchemas = objectSchemas(JSON_LEAVES).map(plain)
export const jsonObjects = objectsOf(['x', 'x', 'yy', 1, 1, 2, 1.5, null])

const Cents = Type.Transform(Type.Integer())
  .Decode((cents) => cents / 100)
  .Encode((euros) => euros * 100)
const RICH_LEAVES = [
  ...JSON_LEAVES.slice(0, 4),
  { const: 'x' },
  Cents,
  Type.Date(),
  Type.Date({ minimumTimestamp: 9 }),
  Type.BigInt(),
  Type.Any(),
  Type.Integer({ default: 2 }),
  Type.String({ format: 'date-time' }),
  Type.Unsafe({ type: 'string', nullable: true }),
  Type.Union([Type.Date(), Type.Null()]),
  Type.Union([Type.Date(), Type.String()]),
  Type.Union([Cents, Type.Literal('x'), Type.Null()]),
  Type.Union([
    Type.Object({ a: Type.Literal('x'), b: Type.Optional(Cents) }),
    Type.Object({ a: Type.Literal(1), c: Type.Optional(Type.Date()) }),
  ]),
  Type.Tuple([Type.String(), Cents]),
  Type.Array(Type.Integer(), { uniqueItems: true, maxItems: 2 }),
  Type.Record(Type.String(), Cents),
]

const ISO = new Date(5).toISOString()
const Model = class {
  a = 'x'
  secret = 'x'
  toJSON = () => ({ a: 'x', b: 1 })
}

/** The same, with dates, codecs, defaults and the like among the leaves. */
export const richSchemas = objectSchemas(RICH_LEAVES)
export const richObjects = objectsOf([
  'x',
  'x',
  '😀',
  1,
  1,
  2,
  1.5,
  null,
  undefined,
  NaN,
  2 ** 53,
  7n,
  '7',
  ISO,
  new Date(5),
  new Date(50),
  new Date(NaN),
  new Model(),
  { toJSON: () => 'x' },
])
export const richWires = objectsOf([
  'x',
  'x',
  '😀',
  1,
  1,
  2,
  1.5,
  null,
  Infinity,
  2 ** 53,
  '7',
  ISO,
  '2026-03-04',
  '2026-02-30',
])
