// A spec describes a schema in no library's terms. `toSchema` writes it in TypeBox, Zod or Valibot,
// and `valuesOf` draws values for it.
import { Type } from '@sinclair/typebox'
import { toStandardJsonSchema } from '@valibot/to-json-schema'
import fc from 'fast-check'
import * as v from 'valibot'
import * as z from 'zod'

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]))

const toEuros = (cents) => cents / 100
const toCents = (euros) => euros * 100
const toIso = (date) => date.toISOString()

/** For each library, a function for each kind of spec. `of` has already been converted. */
const BUILDERS = {
  TypeBox: {
    string: () => Type.String(),
    word: () => Type.String({ minLength: 2, pattern: '^[a-z]+$' }),
    integer: () => Type.Integer({ minimum: 0 }),
    number: () => Type.Number(),
    boolean: () => Type.Boolean(),
    date: () => Type.Date(),
    bigint: () => Type.BigInt(),
    any: () => Type.Any(),
    codec: () => Type.Transform(Type.Integer()).Decode(toEuros).Encode(toCents),
    literal: ({ value }) => Type.Literal(value),
    nullable: ({ of }) => Type.Union([of, Type.Null()]),
    optional: ({ of }) => Type.Optional(of),
    defaulted: ({ of, value }) => ({ ...of, default: value }),
    list: ({ of }) => Type.Array(of),
    tuple: ({ members }) => Type.Tuple(members),
    record: ({ of }) => Type.Record(Type.String(), of),
    object: ({ fields, closed }) =>
      Type.Object(fields, closed ? { additionalProperties: false } : {}),
    union: ({ members }) => Type.Union(members),
    recursive: ({ build }) => Type.Recursive(build),
  },
  Zod: {
    string: () => z.string(),
    word: () =>
      z
        .string()
        .min(2)
        .regex(/^[a-z]+$/),
    integer: () => z.int().min(0),
    number: () => z.number(),
    boolean: () => z.boolean(),
    date: () => z.date(),
    bigint: () => z.bigint(),
    any: () => z.unknown(),
    codec: () => z.codec(z.int(), z.number(), { decode: toEuros, encode: toCents }),
    literal: ({ value }) => z.literal(value),
    nullable: ({ of }) => of.nullable(),
    optional: ({ of }) => of.optional(),
    defaulted: ({ of, value }) => of.default(value),
    list: ({ of }) => z.array(of),
    tuple: ({ members }) => z.tuple(members),
    record: ({ of }) => z.record(z.string(), of),
    object: ({ fields, closed }) => (closed ? z.strictObject : z.object)(fields),
    union: ({ members }) => z.union(members),
    recursive({ build }) {
      const self = z.lazy(() => schema)
      const schema = build(self)
      return schema
    },
    dateAsText: () => z.date().transform(toIso),
    refined: ({ of }, check) => of.refine(check),
    transformed: ({ of }) => of.transform((value) => [value]),
    caught: ({ of }) => of.catch('caught'),
    preprocessed: ({ of }) => z.preprocess((value) => value, of),
  },
  Valibot: {
    string: () => v.string(),
    word: () => v.pipe(v.string(), v.minLength(2), v.regex(/^[a-z]+$/)),
    integer: () => v.pipe(v.number(), v.integer(), v.minValue(0)),
    number: () => v.number(),
    boolean: () => v.boolean(),
    date: () => v.date(),
    bigint: () => v.bigint(),
    any: () => v.unknown(),
    codec: () => v.number(),
    literal: ({ value }) => v.literal(value),
    nullable: ({ of }) => v.nullable(of),
    optional: ({ of }) => v.optional(of),
    defaulted: ({ of, value }) => v.optional(of, value),
    list: ({ of }) => v.array(of),
    tuple: ({ members }) => v.strictTuple(members),
    record: ({ of }) => v.record(v.string(), of),
    object: ({ fields, closed }) => (closed ? v.strictObject : v.object)(fields),
    union: ({ members }) => v.union(members),
    recursive({ build }) {
      const self = v.lazy(() => schema)
      const schema = build(self)
      return schema
    },
    dateAsText: () => v.pipe(v.date(), v.transform(toIso)),
    refined: ({ of }, check, isAsync) =>
      isAsync ? v.pipeAsync(of, v.checkAsync(check)) : v.pipe(of, v.check(check)),
    transformed: ({ of }) =>
      v.pipe(
        of,
        v.transform((value) => [value]),
      ),
    caught: ({ of }) => v.fallback(of, 'caught'),
    preprocessed: ({ of }) => of,
  },
}

export const LIBRARIES = Object.keys(BUILDERS)

let serial = 0

/** Ways to write a schema that do not change what it means. */
export const ALIASES = {
  TypeBox: {
    $ref(schema) {
      const name = `Named${++serial}`
      return Type.Unsafe({ $ref: name, $defs: { [name]: schema } })
    },
    allOf: (schema) => Type.Unsafe({ allOf: [schema] }),
  },
  Zod: {
    meta: (schema) => schema.meta({ id: `Named${++serial}` }),
  },
  Valibot: {
    $ref: (schema) => v.lazy(() => schema),
    allOf: (schema) => v.intersect([schema]),
  },
}

/** Valibot and TypeBox only see these where they stand directly in an object. */
const mustBeDirect = (library, kind) =>
  library === 'Valibot' ? kind === 'optional' || kind === 'defaulted' : kind === 'optional'

/**
 * @param options `alias` rewrites each part whose spec has `aliased`, and `check` is the function
 * of each refinement
 */
export function toSchema(library, root, { alias, check, isAsync } = {}) {
  function convert(spec, self) {
    if (spec.kind === 'self') return self
    const inner = (part) => convert(part, self)
    const parts =
      spec.kind === 'recursive'
        ? { build: (own) => convert(spec.of, own) }
        : {
            ...spec,
            of: spec.of && inner(spec.of),
            members: spec.members?.map(inner),
            fields: spec.fields && mapValues(spec.fields, inner),
          }
    const schema = BUILDERS[library][spec.kind](parts, check, isAsync && spec === root)
    return alias && spec.aliased && !mustBeDirect(library, spec.kind) ? alias(schema) : schema
  }
  const schema = convert(root)
  return library === 'Valibot' ? toStandardJsonSchema(schema) : schema
}

/** A spec and all its parts. */
export const partsOf = (spec) => [
  spec,
  ...[spec.of ?? [], spec.members ?? [], Object.values(spec.fields ?? {})].flat().flatMap(partsOf),
]

const kinds = (...names) => fc.constantFrom(...names).map((kind) => ({ kind }))
const around = (kind, of) => of.map((inner) => ({ kind, of: inner }))
const sometimesAliased = (specs) =>
  fc.tuple(specs, fc.boolean()).map(([spec, aliased]) => ({ ...spec, aliased }))
const literals = fc.constantFrom('x', 'yy', 1, true).map((value) => ({ kind: 'literal', value }))
const few = (item) => fc.array(item, { minLength: 2, maxLength: 3 })

export const scalarSpecs = sometimesAliased(
  fc.oneof(
    { weight: 8, arbitrary: kinds('string', 'word', 'integer', 'number', 'boolean') },
    { weight: 4, arbitrary: kinds('date', 'bigint', 'codec') },
    { weight: 1, arbitrary: literals },
  ),
)

/** Objects whose fields are drawn from `values`, and may be optional or have a default. */
export function objectSpecs(values) {
  const defaulted = { kind: 'defaulted', of: { kind: 'integer' }, value: 3 }
  const field = fc.oneof(
    { weight: 4, arbitrary: values },
    { weight: 3, arbitrary: sometimesAliased(around('optional', values)) },
    { weight: 1, arbitrary: sometimesAliased(fc.constant(defaulted)) },
  )
  const keys = fc.constantFrom('a', 'b', 'c')
  return sometimesAliased(
    fc
      .tuple(fc.dictionary(keys, field, { minKeys: 1, maxKeys: 3 }), fc.nat(5))
      .map(([fields, chance]) => ({ kind: 'object', fields: { ...fields }, closed: !chance })),
  )
}

const withDiscriminator = (members) => ({
  kind: 'union',
  members: members.map((member, index) => ({
    ...member,
    fields: {
      version: { kind: 'literal', value: 1 },
      kind: { kind: 'literal', value: `k${index}`, aliased: member.aliased },
      ...member.fields,
    },
  })),
})

/** Scalars, unions of them and lists of them, which is what a header can hold. */
export const flatSpecs = sometimesAliased(
  fc.oneof(
    scalarSpecs,
    around('list', scalarSpecs),
    few(scalarSpecs).map((members) => ({ kind: 'union', members })),
  ),
)

/**
 * Specs of any depth.
 *
 * @param wrappers further kinds that may stand around any part
 */
export function nestedSpecs(leaves = scalarSpecs, wrappers = []) {
  return fc.letrec((tie) => ({
    value: sometimesAliased(
      fc.oneof(
        { maxDepth: 2, depthSize: 'max' },
        { weight: 5, arbitrary: leaves },
        ...['nullable', 'list', 'record', ...wrappers].map((kind) => around(kind, tie('value'))),
        tie('object'),
        few(leaves).map((members) => ({ kind: 'tuple', members })),
        few(tie('value')).map((members) => ({ kind: 'union', members })),
        few(fc.oneof(leaves, tie('object'))).map((members) => ({ kind: 'union', members })),
        few(tie('object')).map(withDiscriminator),
      ),
    ),
    object: objectSpecs(tie('value')),
  }))
}

const DATES = [new Date('2031-05-06'), new Date('2026-03-04T10:00:00.5Z')]
const SCALARS = {
  string: ['x', 'two words', '', '7', 'true', '2031-05-06'],
  word: ['yy', 'abc'],
  integer: [0, 1, 7],
  number: [1, -2.5],
  boolean: [true, false],
  date: DATES,
  dateAsText: DATES,
  bigint: [7n, -(2n ** 70n)],
  any: ['x', 1, null, { deep: [1] }],
  codec: [0.5, 7],
}

/** Values as a program holds them, which a spec accepts. */
export function valuesOf(spec) {
  const { kind, of, members, fields } = spec
  if (SCALARS[kind]) return fc.constantFrom(...SCALARS[kind])
  if (kind === 'literal') return fc.constant(spec.value)
  if (kind === 'nullable') return fc.option(valuesOf(of), { freq: 3 })
  if (kind === 'list') return fc.array(valuesOf(of), { maxLength: 2 })
  if (kind === 'tuple') return fc.tuple(...members.map(valuesOf))
  if (kind === 'union') return fc.oneof(...members.map(valuesOf))
  if (kind === 'record') {
    const keys = fc.constantFrom('a', 'z')
    return fc.dictionary(keys, valuesOf(of), { maxKeys: 2, noNullPrototype: true })
  }
  if (kind !== 'object') return valuesOf(of)
  const requiredKeys = Object.keys(fields).filter(
    (key) => !['optional', 'defaulted'].includes(fields[key].kind),
  )
  return fc.record(mapValues(fields, valuesOf), { requiredKeys, noNullPrototype: true })
}

const STRAYS = ['x', '', 7, 1.5, -1, true, null, [], {}, ['x'], '2031-05-06', undefined]

/** A value with one of its parts replaced, added or left out, which is often not valid. */
export function damaged(value) {
  const isContainer = typeof value === 'object' && value !== null && !(value instanceof Date)
  if (!isContainer) return fc.constantFrom(...STRAYS)
  if (Array.isArray(value)) {
    if (!value.length) return fc.constantFrom(...STRAYS)
    return damaged(value[0]).map((item) => [item ?? null, ...value.slice(1)])
  }
  return fc
    .constantFrom(...Object.keys(value), 'b', 'extra')
    .chain((key) => damaged(value[key]).map((item) => ({ ...value, [key]: item })))
}

/** A spec with some of its values, and as many that are damaged. */
export const withValues = (specs, count) =>
  specs.chain((spec) => {
    const some = (values) => fc.array(values, { minLength: count, maxLength: count })
    return fc.record({
      spec: fc.constant(spec),
      valid: some(valuesOf(spec)),
      damaged: some(valuesOf(spec).chain(damaged)),
    })
  })

export const toJson = (value) =>
  JSON.stringify(value, (_key, item) => (typeof item === 'bigint' ? `${item}` : item))

/** Options for `fc.assert`, which `SEED` and `SCALE` vary. */
export const seeded = (numRuns) => ({
  seed: Number(process.env.SEED ?? 20261224),
  numRuns: numRuns * Number(process.env.SCALE ?? 1),
  endOnFailure: true,
})
