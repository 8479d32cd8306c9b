// One table for the five schema libraries. A row has the type that arrives, the type that a caller
// passes where that differs, and the schema in each library that can say it.

const IMPORTS = {
  sinclair:
    "import { Type } from '@sinclair/typebox'\nconst Cents = Type.Transform(Type.Integer()).Decode((cents) => BigInt(cents)).Encode((cents) => Number(cents))",
  typebox:
    "import { Type } from 'typebox'\nconst Cents = Type.Codec(Type.Integer()).Decode((cents) => BigInt(cents)).Encode((cents) => Number(cents))",
  zod: "import { z } from 'zod'\nconst Cents = z.codec(z.int(), z.bigint(), { decode: (cents) => BigInt(cents), encode: (cents) => Number(cents) })",
  valibot:
    "import { toStandardJsonSchema } from '@valibot/to-json-schema'\nimport * as v from 'valibot'",
  arktype: "import { scope, type } from 'arktype'",
}

const OBJECT = {
  sinclair: 'Type.Object',
  typebox: 'Type.Object',
  zod: 'z.object',
  valibot: 'v.object',
  arktype: 'type',
}

/**
 * `both` stands for the two TypeBox lines. `param` is a value and the type of the path that `href`
 * builds from it.
 */
const ROWS = [
  {
    arrives: 'string',
    both: 'Type.String()',
    zod: 'z.string()',
    valibot: 'v.string()',
    arktype: "'string'",
    param: ["'a b'", "'/a%20b'"],
  },
  {
    arrives: 'number',
    both: 'Type.Integer()',
    zod: 'z.int()',
    valibot: 'v.pipe(v.number(), v.integer())',
    arktype: "'number.integer'",
    param: ['7', "'/7'"],
  },
  {
    arrives: 'boolean',
    both: 'Type.Boolean()',
    zod: 'z.boolean()',
    valibot: 'v.boolean()',
    arktype: "'boolean'",
    param: ['false', "'/false'"],
  },
  {
    arrives: 'bigint',
    both: 'Type.BigInt()',
    zod: 'z.bigint()',
    valibot: 'v.bigint()',
    arktype: "'bigint'",
  },
  {
    arrives: 'Date',
    sinclair: 'Type.Date()',
    zod: 'z.date()',
    valibot: 'v.date()',
    arktype: "'Date'",
    param: ['new Date()', '`/${string}`'],
  },
  {
    arrives: "'a'",
    both: "Type.Literal('a')",
    zod: "z.literal('a')",
    valibot: "v.literal('a')",
    arktype: '"\'a\'"',
  },
  {
    arrives: "'a' | 'b'",
    both: "Type.Union([Type.Literal('a'), Type.Literal('b')])",
    zod: "z.enum(['a', 'b'])",
    valibot: "v.picklist(['a', 'b'])",
    arktype: "\"'a' | 'b'\"",
    param: ["'a'", "'/a'"],
  },
  {
    arrives: 'Colour',
    sinclair: 'Type.Enum(Colour)',
    zod: 'z.enum(Colour)',
    valibot: 'v.enum(Colour)',
    param: ['Colour.Red', "'/red'"],
  },
  { arrives: "'a' | 1", typebox: "Type.Enum(['a', 1])", zod: "z.literal(['a', 1])" },
  {
    arrives: "'a-x' | 'a-y'",
    both: "Type.TemplateLiteral([Type.Literal('a-'), Type.Union([Type.Literal('x'), Type.Literal('y')])])",
    zod: "z.templateLiteral(['a-', z.enum(['x', 'y'])])",
  },
  {
    arrives: 'string | null',
    both: 'Type.Union([Type.String(), Type.Null()])',
    zod: 'z.string().nullable()',
    valibot: 'v.nullable(v.string())',
    arktype: "'string | null'",
  },
  {
    arrives: 'unknown',
    both: 'Type.Unknown()',
    zod: 'z.unknown()',
    valibot: 'v.unknown()',
    arktype: "'unknown'",
  },
  { arrives: 'Isbn', both: "Type.Unsafe<Isbn>({ type: 'string' })" },
  {
    arrives: 'string',
    typebox: 'Type.Refine(Type.String(), (text) => !!text)',
    zod: 'z.string().refine(Boolean)',
    valibot: 'v.pipe(v.string(), v.check((text) => !!text))',
  },
  {
    arrives: 'string[]',
    sent: 'readonly string[]',
    both: 'Type.Array(Type.String())',
    zod: 'z.array(z.string())',
    valibot: 'v.array(v.string())',
    arktype: "'string[]'",
  },
  {
    arrives: '[string, number]',
    sent: 'readonly [string, number]',
    both: 'Type.Tuple([Type.String(), Type.Number()])',
    zod: 'z.tuple([z.string(), z.number()])',
    valibot: 'v.tuple([v.string(), v.number()])',
    arktype: "['string', 'number']",
  },
  {
    arrives: 'Record<string, number>',
    both: 'Type.Record(Type.String(), Type.Number())',
    zod: 'z.record(z.string(), z.number())',
    valibot: 'v.record(v.string(), v.number())',
    arktype: "{ '[string]': 'number' }",
  },
  { arrives: 'Record<number, string>', both: 'Type.Record(Type.Integer(), Type.String())' },
  {
    arrives: '{ a: string; b?: number }',
    both: 'Type.Object({ a: Type.String(), b: Type.Optional(Type.Number()) })',
    zod: 'z.object({ a: z.string(), b: z.number().optional() })',
    valibot: 'v.object({ a: v.string(), b: v.optional(v.number()) })',
    arktype: "{ a: 'string', 'b?': 'number' }",
  },
  {
    arrives: '{ a?: string }',
    both: 'Type.Partial(Type.Pick(Type.Object({ a: Type.String(), b: Type.String() }), ["a"]))',
    zod: 'z.object({ a: z.string(), b: z.string() }).pick({ a: true }).partial()',
  },
  {
    arrives: '{ a: string; b: number }',
    both: 'Type.Intersect([Type.Object({ a: Type.String() }), Type.Object({ b: Type.Number() })])',
    zod: 'z.object({ a: z.string() }).and(z.object({ b: z.number() }))',
    valibot: 'v.intersect([v.object({ a: v.string() }), v.object({ b: v.number() })])',
    arktype: "[{ a: 'string' }, '&', { b: 'number' }]",
  },
  {
    arrives: '{ a: string } | { b: number }',
    both: 'Type.Union([Type.Object({ a: Type.String() }), Type.Object({ b: Type.Number() })])',
    zod: 'z.union([z.object({ a: z.string() }), z.object({ b: z.number() })])',
    valibot: 'v.union([v.object({ a: v.string() }), v.object({ b: v.number() })])',
    arktype: "[{ a: 'string' }, '|', { b: 'number' }]",
  },
  {
    arrives: '{ page: number }',
    sent: '{ page?: number }',
    both: 'Type.Object({ page: withDefault(Type.Integer(), 1) })',
    zod: 'z.object({ page: z.int().default(1) })',
    valibot: 'v.object({ page: v.optional(v.number(), 1) })',
    arktype: "{ page: 'number = 1' }",
  },
  {
    arrives: '{ page: number }',
    sent: '{ page?: number }',
    both: 'Type.Object({ page: withDefault(Type.Optional(Type.Integer()), 1) })',
  },
  { arrives: 'bigint', both: 'Cents', zod: 'Cents', param: ['7n', '`/${string}`'] },
  {
    arrives: "bigint | 'free'",
    both: "Type.Union([Cents, Type.Literal('free')])",
    zod: "z.union([Cents, z.literal('free')])",
    param: ['7n', '`/${string}`'],
  },
  {
    arrives: '{ a?: bigint[] }',
    sent: '{ a?: readonly bigint[] }',
    both: 'Type.Object({ a: Type.Optional(Type.Array(Cents)) })',
    zod: 'z.object({ a: z.array(Cents).optional() })',
  },
  {
    arrives: '{ a?: bigint }',
    both: 'Type.Object({ a: Type.Optional(Cents) })',
    zod: 'z.object({ a: Cents.optional() })',
  },
  {
    arrives: 'Record<string, bigint>',
    both: 'Type.Record(Type.String(), Cents)',
    zod: 'z.record(z.string(), Cents)',
  },
  {
    arrives: 'number',
    sent: 'string',
    zod: 'z.string().transform((text) => text.length)',
    valibot: 'v.pipe(v.string(), v.transform((text) => text.length))',
    arktype: "'string.numeric.parse'",
    param: ["'7'", '`/${string}`'],
  },
  { arrives: 'number', zod: 'z.coerce.number()' },
  {
    arrives: 'Tree<string>',
    sent: 'SentTree<string>',
    sinclair:
      'Type.Recursive((Self) => Type.Object({ leaf: Type.String(), children: Type.Array(Self) }))',
    typebox:
      "Type.Cyclic({ Node: Type.Object({ leaf: Type.String(), children: Type.Array(Type.Ref('Node')) }) }, 'Node')",
    zod: '(() => { const Node = z.object({ leaf: z.string(), get children() { return z.array(Node) } }); return Node })()',
    valibot:
      '(() => { const Node: v.GenericSchema<Tree<string>> = v.object({ leaf: v.string(), children: v.array(v.lazy(() => Node)) }); return Node })()',
    arktype: "scope({ node: { leaf: 'string', children: 'node[]' } }).export().node",
  },
  {
    arrives: 'Tree<bigint>',
    sent: 'SentTree<bigint>',
    sinclair: 'Type.Recursive((Self) => Type.Object({ leaf: Cents, children: Type.Array(Self) }))',
    typebox:
      "Type.Cyclic({ Node: Type.Object({ leaf: Cents, children: Type.Array(Type.Ref('Node')) }) }, 'Node')",
    zod: '(() => { const Node = z.object({ leaf: Cents, get children() { return z.array(Node) } }); return Node })()',
  },
  {
    arrives: 'Tree<bigint>',
    sent: 'SentTree<bigint>',
    sinclair:
      "Type.Module({ Cents, Node: Type.Object({ leaf: Type.Ref('Cents'), children: Type.Array(Type.Ref('Node')) }) }).Import('Node')",
    typebox:
      "Type.Module({ Cents, Node: Type.Object({ leaf: Type.Ref('Cents'), children: Type.Array(Type.Ref('Node')) }) }).Node",
  },
  {
    arrives: '{ a?: Tree<bigint> }',
    sent: '{ a?: SentTree<bigint> }',
    sinclair:
      'Type.Object({ a: Type.Optional(Type.Recursive((Self) => Type.Object({ leaf: Cents, children: Type.Array(Self) }))) })',
  },
  {
    arrives: 'Json',
    sent: 'SentJson',
    sinclair:
      'Type.Recursive((Self) => Type.Union([Type.String(), Type.Array(Self), Type.Record(Type.String(), Self)]))',
    typebox:
      "Type.Cyclic({ Json: Type.Union([Type.String(), Type.Array(Type.Ref('Json')), Type.Record(Type.String(), Type.Ref('Json'))]) }, 'Json')",
    zod: '(() => { const Json: z.ZodType<Json, Json> = z.lazy(() => z.union([z.string(), z.array(Json), z.record(z.string(), Json)])); return Json })()',
  },
  { arrives: '`n-${number}.${string}`', both: "Type.TemplateLiteral('n-${number}.${string}')" },
  {
    arrives: '{ page: number }',
    sent: '{ page?: number }',
    sinclair: 'Type.Recursive(() => Type.Object({ page: withDefault(Type.Integer(), 1) }))',
  },
  {
    arrives: '{ one: File; some?: File[] }',
    sent: '{ one: File; some?: readonly File[] }',
    both: 'Type.Object({ one: file(), some: Type.Optional(Type.Array(file())) })',
    zod: 'z.object({ one: z.instanceof(File), some: z.array(z.instanceof(File)).optional() })',
  },
]

const PRELUDE = `import { file, href, route, withDefault, type RouteBody, type RouteInput } from 'route-contract'
import { alike, typeOf } from './same.js'
enum Colour { Red = 'red', Blue = 'blue' }
type Isbn = string & { brand: 'isbn' }
type Json = string | Json[] | { [key: string]: Json }
type SentJson = string | readonly SentJson[] | { [key: string]: SentJson }
type Tree<Leaf> = { leaf: Leaf; children: Tree<Leaf>[] }
type SentTree<Leaf> = { leaf: Leaf; children: readonly SentTree<Leaf>[] }`

function writeRow(library, row, index) {
  const schema = row[library] ?? (OBJECT[library] === 'Type.Object' ? row.both : undefined)
  if (!schema) return []
  const bare = `${OBJECT[library]}({ value: value${index} })`
  return [
    `const value${index} = ${schema}${library === 'arktype' && /^['"[{]/.test(schema) ? ' as const' : ''}`,
    `const schema${index} = ${library === 'valibot' ? `toStandardJsonSchema(${bare})` : bare}`,
    `const route${index} = route.post('/', { body: schema${index} })`,
    `alike<RouteBody<typeof route${index}>['value'], ${row.arrives}>(true)`,
    `alike<RouteInput<typeof route${index}>['body']['value'], ${(row.sent ?? row.arrives).replaceAll('?: ', '?: undefined | ')}>(true)`,
    ...(row.param
      ? [
          `typeOf(href(route.get('/:value', { params: schema${index} }), { params: { value: ${row.param[0]} } })).is<${row.param[1]}>(true)`,
        ]
      : []),
  ]
}

const STRAY_PARAM =
  "// @ts-expect-error The pattern has no param named value\nroute.get('/:id', { params: schema0 })"

/** The table as one source file for each library. */
export const schemaSources = Object.fromEntries(
  Object.entries(IMPORTS).map(([library, imports]) => [
    `schemas-${library}.ts`,
    [
      imports,
      PRELUDE,
      ...ROWS.flatMap((row, index) => writeRow(library, row, index)),
      STRAY_PARAM,
    ].join('\n'),
  ]),
)
