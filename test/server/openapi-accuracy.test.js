// The document says what the server does, from toOpenApi and from @fastify/swagger.
import { randomUUID } from 'node:crypto'
import { Validator } from '@seriousme/openapi-schema-validator'
import { Type } from '@sinclair/typebox'
import { toStandardJsonSchema as standard } from '@valibot/to-json-schema'
import { type } from 'arktype'
import fc from 'fast-check'
import t from 'tap'
import Box from 'typebox'
import * as v from 'valibot'
import * as z from 'zod'
import {
  bearer,
  defineContract,
  events,
  file,
  form,
  multipart,
  route,
  text,
  withHeaders,
} from 'route-contract'
import { fetchContract } from 'route-contract/fetch'
import { toFlaglessPattern } from '../../dist/server/openapi/flagless-pattern.js'
import { toRangePattern } from '../../dist/server/openapi/range-pattern.js'
import { compileIn, DOCUMENTS, info, schemaOf, swaggerOf } from '../support/documents.js'
import { seeded } from '../support/schema-specs.js'

const withBodies = (bodies) =>
  defineContract(
    Object.fromEntries(
      bodies.map((body, index) => [`r${index}`, route.post(`/${index}`, { body })]),
    ),
  )

const post = (serve, path, value) =>
  serve(path, {
    method: 'POST',
    ...(value !== undefined && {
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(value),
    }),
  })

/** Runs a test on each kind of document of a contract, which must be valid. */
function onEachDocument(title, contract, run) {
  for (const [kind, toDocument] of Object.entries(DOCUMENTS)) {
    t.test(`${title} (${kind})`, async (t) => {
      const document = structuredClone(await toDocument(contract))
      t.same(await validator.validate(structuredClone(document)), { valid: true })
      await run(t, document)
    })
  }
}

const validator = new Validator()
const bodyAt = (document, index) => document.paths[`/${index}`].post.requestBody
const Text = Type.String()

/** Holds a document to the server for rows of `[schemas, values]`, with valid and invalid values. */
function testAgreement(title, rows, isExact = () => true) {
  const cases = rows.flatMap(([schemas, values]) => schemas.map((schema) => [schema, values]))
  const contract = withBodies(cases.map(([schema]) => schema))
  const serve = fetchContract(contract, () => '')
  onEachDocument(title, contract, async (t, document) => {
    for (const [index, [, values]] of cases.entries()) {
      const schema = schemaOf(bodyAt(document, index))
      const allows = compileIn(document, schema)
      const accepted = await Promise.all(
        values.map(async (value) => (await post(serve, `/${index}`, value)).ok),
      )
      t.ok(accepted.includes(true) && accepted.includes(false))
      const expected = accepted.map(
        (isAccepted, at) => isAccepted || (!isExact(document) && allows(values[at])),
      )
      t.same(
        values.map((value) => allows(value)),
        expected,
        JSON.stringify(schema).slice(0, 200),
      )
    }
  })
}

const matching = (pattern) => [
  Type.RegExp(pattern),
  Box.String({ pattern }),
  z.string().regex(pattern).describe('Some text'),
  z.string().regex(/./).regex(pattern).nullable(),
  standard(v.pipe(v.string(), v.regex(pattern))),
  standard(v.pipe(v.string(), v.regex(/./), v.regex(pattern))),
  type(pattern),
  type(/./).and(pattern),
]

testAgreement("a pattern's flags", [
  [matching(/^id-[a-f\d]+é$/i), ['id-1aé', 'ID-1AÉ', 'id-gé', '']],
  [matching(/^a.b$/ms), ['a\nb', 'x\na-b\ny', 'xa-b']],
  [[standard(v.pipe(v.string(), v.isoDateTime()))], ['2031-05-06T10:00', '2031-05-06T10:00:00Z']],
])

testAgreement("a big integer's bounds", [
  [
    [
      Type.BigInt({ exclusiveMinimum: -13n, maximum: 250n }),
      Box.BigInt({ minimum: -12n, exclusiveMaximum: 251n }),
      z.bigint().gt(-13n).min(-99n).max(250n).optional(),
      standard(v.pipe(v.bigint(), v.minValue(-12n), v.minValue(-99n), v.ltValue(251n))),
    ],
    ['-13', '-12', '0', '007', '250', '251', '1000'],
  ],
  [
    [z.int64(), z.uint64()],
    [-(2n ** 63n) - 1n, -1n, 2n ** 63n - 1n, 2n ** 63n, 2n ** 64n].map(String),
  ],
])

const [first, last] = [new Date('2020-01-01'), new Date('2021-01-01')]
const BOUNDED_DATES = [
  Type.Date({ minimumTimestamp: +first, maximumTimestamp: +last }),
  z.date().min(first).max(last),
  standard(v.pipe(v.date(), v.minValue(first), v.maxValue(last))),
  type('Date').atOrAfter(first).atOrBefore(last),
]

testAgreement(
  "a date's bounds",
  [
    [
      BOUNDED_DATES,
      [first - 1000, +first, +last, +last + 1000].map((time) => new Date(time).toJSON()),
    ],
  ],
  ({ openapi }) => openapi === '3.1.0',
)

onEachDocument(
  "a date's bounds in words",
  withBodies([...BOUNDED_DATES, z.date().max(new Date())]),
  (t, document) => {
    t.same(
      [0, 1, 2, 3, 4].map((index) => schemaOf(bodyAt(document, index)).description),
      [
        ...BOUNDED_DATES.map(() => `Not before ${first.toJSON()}. Not after ${last.toJSON()}.`),
        'Not after the time at which the server started.',
      ],
    )
  },
)

testAgreement('what OpenAPI 3.0 writes in another way', [
  [
    [Type.Union([Type.Intersect([Type.Object({ a: Text }), Type.Object({})]), Type.Null()])],
    [null, {}],
  ],
  [[Type.Object({ a: Text }, { patternProperties: { '^x': Text } })], [{ a: 'a', b: 1 }, {}]],
  [
    [z.enum(['a', 'b']).nullable(), standard(v.nullable(v.literal('a'))), z.literal(['a', null])],
    ['a', null, 'c'],
  ],
  [
    [z.number().gt(0).lt(9), Type.Number({ minimum: 2, exclusiveMinimum: 0 })],
    [0, 1, 2, 9],
  ],
  [
    [z.tuple([z.int()]), standard(v.strictTuple([v.number()]))],
    [[], [1], [1, 2]],
  ],
  [
    [z.string().meta({ id: 'Name' }).nullable(), Type.Union([Text, Type.Undefined()])],
    ['a', null, 1],
  ],
  [[Type.Object({ a: Type.Optional(Text) }, { not: { required: ['a'] } })], [{}, { a: 'a' }]],
  [
    [{ oneOf: [Type.Tuple([Text, Type.Null()]), Type.Tuple([Type.Null(), Text])] }],
    [['a', null], []],
  ],
])

t.test('a pattern without flags matches what the RegExp does', async (t) => {
  const piece = fc.constantFrom(
    ...String.raw`a K ß σ . ^ $ \b \w \W \d \x41 \u00e9 \. [a-c] [^a-c] [a-] [-B] [^\W_] [\]k] (?<n>b)? (?=a) a|B a{2} \p{Lu}`.split(
      ' ',
    ),
  )
  const texts = fc.sample(
    fc.string({ unit: fc.constantFrom(...'aAbBkKéÉσΣςß1-_.]\n'), maxLength: 3 }),
    seeded(150),
  )
  const property = fc.property(
    fc.uniqueArray(piece, { maxLength: 3 }),
    fc.subarray([...'imsuy']),
    (pieces, flags) => {
      const given = RegExp(pieces.join(''), flags.join(''))
      const written = RegExp(toFlaglessPattern(given), given.unicode ? 'u' : '')
      return texts.every((value) => written.test(value) === value.search(given) >= 0)
    },
  )
  t.doesNotThrow(() => fc.assert(property, seeded(300)))
  t.equal(toFlaglessPattern(/(a)\1/i), undefined)
})

t.test("a range's pattern matches the integers in it", async (t) => {
  const bound = fc.option(fc.oneof(fc.bigInt(-1100n, 1100n), fc.bigInt()), { nil: undefined })
  const property = fc.property(
    bound,
    bound,
    fc.array(fc.bigInt(-1200n, 1200n), { minLength: 30 }),
    (min, max, steps) => {
      const pattern = RegExp(toRangePattern(min, max))
      const values = [min ?? 0n, max ?? 0n, 0n].flatMap((near) =>
        [-1n, 0n, 1n, ...steps].map((step) => near + step),
      )
      return values.every((value) => pattern.test(value) === !(value < min || value > max))
    },
  )
  t.doesNotThrow(() => fc.assert(property, seeded(500)))
})

const Made = z.object({
  id: z.string().default(() => randomUUID()),
  at: z.date().default(() => new Date()),
  until: z.number().prefault(() => Date.now() + 1e6),
  day: z.string().default(() => new Date().toJSON().slice(0, 10)),
  page: z.int().default(() => 7),
})
const BoxMade = Type.Object(
  { id: Type.String({ default: randomUUID }), page: Type.Integer({ default: 7 }) },
  { $id: 'BoxMade' },
)

onEachDocument(
  'a default that varies is left out',
  {
    ...withBodies([
      Made.meta({ id: 'Made' }),
      BoxMade,
      standard(
        v.object({ id: v.optional(v.string(), randomUUID), page: v.optional(v.number(), 7) }),
      ),
      type({ id: ['string', '=', () => randomUUID()], page: 'number = 7' }),
    ]),
    list: route.get('/list', { query: Made, headers: Made, responses: { 200: BoxMade } }),
  },
  (t, document) => {
    const defaults = JSON.stringify(document).match(/"default":[^,}]+/g)
    t.same(new Set(defaults), new Set(['"default":7']))
    for (const index of [0, 1, 2, 3]) {
      t.ok(compileIn(document, schemaOf(bodyAt(document, index)))({}))
    }
    t.same(document.components.schemas.BoxMade.required, ['id', 'page'])
  },
)

const A = z.object({ a: z.string() })
const BODIES = [
  [A, true],
  [A.optional(), false],
  [A.nullish(), false],
  [A.default({ a: 'a' }), false],
  [A.nullable(), true],
  [standard(v.optional(v.string())), false],
  [type('string | undefined'), false],
  [Type.Union([Text, Type.Undefined()]), false],
  [form(A), true],
  [form(A.partial()), false],
  [text(), false],
]
const optionalBodies = withBodies(BODIES.map(([body]) => body))

onEachDocument(
  'a body is required only if the server requires it',
  optionalBodies,
  async (t, document) => {
    const serve = fetchContract(optionalBodies, () => '')
    for (const [index, [, isRequired]] of BODIES.entries()) {
      t.same(
        [bodyAt(document, index).required, !(await post(serve, `/${index}`)).ok],
        [isRequired, isRequired],
        `${index}`,
      )
    }
  },
)

t.test('and in Swagger 2', async (t) => {
  const { paths } = await swaggerOf(optionalBodies, { swagger: { info } })
  t.same(
    [0, 1].map((index) => paths[`/${index}`].post.parameters[0].required),
    [true, false],
  )
})

const Dates = z.object({
  'Last-Modified': z.date().meta({ id: 'Moment' }),
  expires: z.codec(z.iso.datetime(), z.date(), {
    decode: (iso) => new Date(iso),
    encode: (date) => date.toJSON(),
  }),
  'retry-after': z.union([z.int(), z.date()]),
  'x-at': z.date(),
})
const dated = defineContract({
  it: route.get('/', {
    headers: Type.Object({ sunset: Type.Date() }),
    responses: { 204: withHeaders(null, Dates) },
  }),
})

onEachDocument('a date in a header', dated, async (t, document) => {
  const { parameters, responses } = document.paths['/'].get
  const serve = fetchContract(dated, (_request, reply) => {
    for (const name in Dates.shape) reply.header(name, first)
    reply.status(204).send()
  })
  for (const since of [first.toUTCString(), first.toJSON()]) {
    const { status, headers } = await serve('/', { headers: { sunset: since } })
    t.same([status, compileIn(document, parameters[0].schema)(since)], [204, true])
    for (const [name, { schema, required }] of Object.entries(responses[204].headers)) {
      t.ok(required && compileIn(document, schema)(headers.get(name)), name)
    }
  }
  t.equal(responses[204].headers['Last-Modified'].schema.format, 'http-date')
  t.equal(responses[204].headers['x-at'].schema.format, 'date-time')
})

const variant = (kind, more) =>
  Type.Object({ version: Type.Literal(1), kind: Type.Literal(kind), ...more })
const zodVariant = (kind) => z.object({ kind })
const Nested = z.discriminatedUnion('kind', [
  zodVariant(z.literal('card')),
  z.object({
    kind: z.literal('cash'),
    get rest() {
      return z.array(Nested).optional()
    },
  }),
])
const TAGGED = [
  Type.Union([variant('card', { number: Type.Optional(Text) }), variant('cash')]),
  Type.Union([variant('card'), Type.Null(), variant('cash')]),
  z.discriminatedUnion('kind', [
    zodVariant(z.literal('card')).meta({ id: 'Card' }),
    zodVariant(z.enum(['cash', 'const'])),
  ]),
  Nested,
  standard(
    v.variant(
      'kind',
      ['card', 'cash'].map((kind) => v.object({ kind: v.literal(kind) })),
    ),
  ),
  type({ kind: "'card'" }).or({ kind: "'cash'", 'note?': 'string' }),
]
const UNTAGGED = [
  z.union([zodVariant(z.literal(1)), zodVariant(z.literal(2))]),
  z.union([zodVariant(z.literal('card').default('card')), zodVariant(z.literal('cash'))]),
  z.union([zodVariant(z.enum(['card', 'cash'])), zodVariant(z.literal('cash'))]),
]

onEachDocument(
  'a tagged union has a discriminator',
  withBodies([...TAGGED, ...UNTAGGED]),
  (t, document) => {
    const resolve = (schema) =>
      schema.$ref ? document.components.schemas[schema.$ref.split('/').pop()] : schema
    for (const index of [...TAGGED, ...UNTAGGED].keys()) {
      const root = resolve(schemaOf(bodyAt(document, index)))
      const union = [root, ...(root.anyOf ?? [])].find(({ discriminator }) => discriminator)
      t.equal(union?.discriminator.propertyName, index < TAGGED.length ? 'kind' : undefined)
      if (!union) continue
      const { mapping } = union.discriminator
      t.same(
        (union.oneOf ?? union.anyOf).map(({ $ref }) => $ref),
        [mapping.card, mapping.cash],
      )
      const allows = compileIn(document, { $ref: mapping.cash })
      t.same(
        ['cash', 'card'].map((kind) => allows({ version: 1, kind })),
        [true, false],
      )
    }
  },
)

const guarded = defineContract(
  {
    ping: route.post('/ping'),
    gone: route.get('/gone', { responses: { 410: null } }),
    feed: route.get('/feed', { responses: { 200: events(Text) } }),
    log: route.get('/log', { responses: { 200: events(Text, { id: String }) } }),
    find: route.post('/find', {
      query: Type.Object({ price: Type.Object({ min: Type.Number() }) }),
      body: multipart(Type.Object({ image: file({ types: ['image/png'] }) })),
      responses: { 400: withHeaders(Text, Type.Object({ 'x-reason': Text })) },
    }),
  },
  { security: { user: bearer() }, responses: { 429: null } },
)

onEachDocument('responses and encodings', guarded, (t, { paths }) => {
  const { responses } = paths['/ping'].post
  t.strictSame(responses[200], { description: 'OK' }, "a route with only its group's errors")
  t.notOk(paths['/gone'].get.responses[200])
  t.has(responses[401].headers, {
    'WWW-Authenticate': { required: true, schema: { type: 'string' } },
  })

  const [feed, log] = ['/feed', '/log'].map((path) => paths[path].get.responses[200].description)
  for (const note of [feed, log]) t.match(note, /`error`.*"The stream failed".*`status`.*`body`/)
  t.same(
    [feed, log].map((note) => note.includes('`end`')),
    [false, true],
  )

  t.has(paths['/find'].post, {
    parameters: [{ style: 'deepObject', explode: true, schema: { required: ['min'] } }],
    requestBody: {
      content: { 'multipart/form-data': { encoding: { image: { contentType: 'image/png' } } } },
    },
    responses: { 400: { headers: { 'x-reason': { required: false } } } },
  })
  t.notMatch(
    JSON.stringify(Object.values(paths).map((item) => Object.values(item).map(Object.keys))),
    'x-',
  )
})
