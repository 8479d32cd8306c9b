// The routes that the table of URL cases is read against.
import { Type } from '@sinclair/typebox'
import { defineContract, route, withDefault } from 'route-contract'

const optional = (fields) => Type.Partial(Type.Object(fields))
const nullable = (schema) => Type.Union([schema, Type.Null()])
const Cents = Type.Transform(Type.String({ pattern: '^\\d+\\.\\d\\d$' }))
  .Decode((text) => Math.round(text * 100))
  .Encode((cents) => (cents / 100).toFixed(2))
const Fussy = Type.Transform(Type.String())
  .Decode(() => {
    throw Error('is not a colour')
  })
  .Encode(String)

export const contract = defineContract({
  home: '/',
  q: route.get('/q', {
    query: optional({
      n: Type.Number(),
      i: Type.Integer(),
      big: Type.BigInt({ minimum: -5n }),
      on: Type.Boolean(),
      maybe: nullable(Type.Boolean()),
      s: Type.String(),
      note: nullable(Type.String()),
      sort: Type.Union([Type.Literal('new'), Type.Literal('old')]),
      sorts: Type.Array(Type.Union([Type.Literal('new'), Type.Literal('old')])),
      either: Type.Union([Type.String(), Type.Integer()]),
      oneOrMany: Type.Union([Type.String(), Type.Array(Type.String())]),
      at: Type.Date(),
      stamp: Type.String({ format: 'date-time' }),
      id: Type.String({ format: 'uuid' }),
      tag: Type.Array(Type.String()),
      ids: Type.Array(Type.Integer()),
      pair: Type.Tuple([Type.Integer(), Type.String()]),
      price: optional({ min: Type.Number(), max: Type.Number() }),
      rows: Type.Array(Type.Object({ x: Type.Integer() })),
      by: Type.Record(Type.String(), Type.String()),
      cents: Cents,
      colour: Fussy,
      any: Type.Any(),
      valueOf: Type.String(),
    }),
  }),
  paged: route.get('/paged', {
    query: Type.Object({
      page: withDefault(Type.Integer({ minimum: 1 }), 1),
      size: Type.Integer({ default: 20 }),
      q: Type.String(),
    }),
  }),
  closed: route.get('/closed', {
    query: Type.Object({ a: Type.Optional(Type.String()) }, { additionalProperties: false }),
  }),
  open: route.get('/open', {
    query: Type.Object({ a: Type.Optional(Type.Integer()) }, { additionalProperties: true }),
  }),
  both: route.get('/both', {
    query: Type.Intersect([
      optional({ a: Type.Integer() }),
      optional({ b: Type.Date(), c: nullable(Type.String()) }),
    ]),
  }),
  free: '/free',
  book: route.get('/books/:id', { params: Type.Object({ id: Type.Integer() }) }),
  cancel: '/books/:id::cancel',
  me: '/users/me',
  user: '/users/:name',
  posts: '/users/:name/posts',
  edit: '/users/me/edit',
  search: '/search/:q?',
  page: route.get('/list/:page?', {
    params: Type.Object({ page: withDefault(Type.Integer(), 1) }),
  }),
  about: '/site/:lang?/about',
  files: '/files/*path',
  file: '/f/:name.:ext',
  json: '/f/:name.json',
  plain: '/f/:id',
  compare: '/compare/:base...:head',
  version: '/v:major/info',
  profile: '/at/@:user',
  cafe: '/café',
  odd: '/a+b(c)/100%',
  dir: '/dir/',
  one: '/w/:id',
  deep: '/w/:id/x',
  rest: '/w/*rest',
})
