import swagger from '@fastify/swagger'
import { Validator } from '@seriousme/openapi-schema-validator'
import { Type } from '@sinclair/typebox'
import Fastify from 'fastify'
import t from 'tap'
import * as z from 'zod'
import {
  binary,
  defineContract,
  events,
  file,
  form,
  multipart,
  route,
  text,
  withDefault,
  withHeaders,
} from 'route-contract'
import { fastifyContract } from 'route-contract/fastify'
import { toOpenApi } from 'route-contract/openapi'

const Book = Type.Object(
  {
    at: Type.Date(),
    copies: withDefault(Type.Integer(), 1),
    old: Type.Optional(Type.Unsafe({ type: 'string', nullable: true })),
  },
  { $id: 'Book' },
)
const Tree = Type.Recursive((Self) => Type.Object({ kids: Type.Array(Self) }), { $id: 'Tree' })
const Author = z.object({ name: z.string() }).meta({ id: 'Author' })
const Chain = z.object({
  get next() {
    return Chain.optional()
  },
})
const Problem = Type.Object({ detail: Type.String() })

const contract = defineContract({
  home: '/',
  books: defineContract(
    {
      list: route.get('/', {
        summary: 'List',
        tags: ['books'],
        deprecated: true,
        query: Type.Object({
          page: withDefault(Type.Integer(), 1),
          tag: Type.Array(Type.String()),
          price: Type.Optional(Type.Object({ min: Type.Number() })),
        }),
        responses: {
          200: withHeaders(Type.Array(Book), Type.Object({ 'x-total': Type.Integer() })),
        },
      }),
      show: route.get('/:id', {
        params: Type.Object({ id: Type.Integer({ description: 'Its number' }) }),
        responses: {
          200: Type.Object({
            book: Type.Optional(Book),
            pair: Type.Tuple([Tree, Type.BigInt({ minimum: 1n })]),
          }),
        },
      }),
      remove: route.delete('/:bookId', { responses: { 204: null } }),
      add: route.post('/', { body: Book, responses: { 201: Book, 400: Problem } }),
      cover: route.put('/:id/cover', {
        body: multipart(Type.Object({ cover: file({ types: ['image/png'] }) })),
        responses: { 200: binary('image/png') },
      }),
      feed: route.get('/feed', { responses: { 200: events(Book) } }),
    },
    { prefix: '/books', headers: Type.Object({ 'x-key': Type.String() }) },
  ),
  signIn: route.post('/sign-in', { body: form(Problem), responses: { 200: text('text/html') } }),
  authors: route.post('/authors', {
    body: z.object({ author: Author }),
    responses: { 200: z.array(Author), 201: Chain },
  }),
  clash: route.get('/clash', {
    responses: { 200: Type.Object({ other: Type.String() }, { $id: 'Book' }) },
  }),
  about: '/site/:lang?/about',
  files: '/files/*path',
  cancel: route.post('/jobs/:name.:ext::cancel'),
})
const info = { title: 'Books', version: '1' }
const ref = (name) => ({ $ref: `#/components/schemas/${name}` })
const schemaOf = ({ content }) => Object.values(content)[0].schema
const PATHS = [
  '/',
  '/books',
  '/books/{id}',
  '/books/{id}/cover',
  '/books/feed',
  '/sign-in',
  '/authors',
  '/clash',
  '/site/{lang}/about',
  '/site/about',
  '/files/{path}',
  '/jobs/{name}.{ext}:cancel',
]

async function assertValid(t, document) {
  const validator = new Validator()
  t.same(await validator.validate(structuredClone(document)), { valid: true })
  t.doesNotThrow(() => validator.resolveRefs(), 'every reference resolves')
}

t.test('toOpenApi', async (t) => {
  const document = toOpenApi(contract, {
    info,
    servers: [{ url: '/api' }],
    components: { securitySchemes: { key: { type: 'http', scheme: 'bearer' } } },
  })
  const { paths, components } = document
  await assertValid(t, document)
  t.strictSame(JSON.parse(JSON.stringify(document)), document, 'plain JSON')
  t.has(document, {
    openapi: '3.1.0',
    info,
    servers: [{ url: '/api' }],
    components: { securitySchemes: { key: {} } },
  })
  t.same(Object.keys(paths), PATHS)
  t.same(
    ['/site/{lang}/about', '/site/about'].map((path) => paths[path].get.operationId),
    ['about', 'about_without_lang'],
  )

  t.has(paths['/books'].get, {
    operationId: 'books.list',
    summary: 'List',
    tags: ['books'],
    deprecated: true,
    responses: { 200: { headers: { 'x-total': { required: true } } } },
  })
  t.same(
    paths['/books'].get.parameters.map(({ name, in: where, required, style }) => [
      name,
      where,
      required,
      style,
    ]),
    [
      ['page', 'query', false, 'form'],
      ['tag', 'query', true, 'form'],
      ['price', 'query', false, 'deepObject'],
      ['x-key', 'header', true, undefined],
    ],
  )
  t.has(paths['/books/{id}'].get.parameters[0], {
    name: 'id',
    in: 'path',
    required: true,
    description: 'Its number',
    schema: { type: 'integer' },
  })
  t.equal(
    paths['/books/{id}'].delete.parameters[0].name,
    'id',
    'one template for one shape of path',
  )
  t.strictSame(paths['/books/{id}'].delete.responses[204], { description: 'No Content' })

  t.same(Object.keys(components.schemas).sort(), [
    'Author',
    'Book',
    'BookInput',
    'Book_2',
    'InvalidRequest',
    'Recursive',
    'Tree',
  ])
  t.same(
    [components.schemas.Book.required, components.schemas.BookInput.required],
    [['at', 'copies'], ['at']],
    'a request may leave out a default',
  )
  t.same(components.schemas.Book.properties.old, { anyOf: [{ type: 'string' }, { type: 'null' }] })
  t.same(components.schemas.Tree.properties.kids.items, ref('Tree'))
  t.has(schemaOf(paths['/books/{id}'].get.responses[200]).properties, {
    book: ref('Book'),
    pair: { prefixItems: [ref('Tree'), { type: 'string' }], maxItems: 2 },
  })

  const { post } = paths['/books']
  t.same(Object.keys(post.responses), ['201', '400', '413', '415'])
  t.same(
    schemaOf(post.responses[400]).anyOf[1],
    ref('InvalidRequest'),
    'the 400 stands beside a declared one',
  )
  t.has(paths['/books/{id}/cover'].put, {
    requestBody: {
      content: {
        'multipart/form-data': {
          schema: { properties: { cover: { type: 'string', format: 'binary' } } },
          encoding: { cover: { contentType: 'image/png' } },
        },
      },
    },
    responses: { 200: { content: { 'image/png': {} } } },
  })
  t.has(paths['/sign-in'].post, {
    requestBody: { content: { 'application/x-www-form-urlencoded': {} } },
    responses: { 200: { content: { 'text/html': { schema: { type: 'string' } } } } },
  })
  t.same(paths['/books/feed'].get.responses[200].content, {
    'text/event-stream': { schema: ref('Book') },
  })
  t.throws(() => toOpenApi(contract, {}), { code: 'INVALID_OPTION' })
})

t.test("@fastify/swagger lists the plugin's routes", async (t) => {
  for (const options of [
    { openapi: { openapi: '3.1.0', info } },
    { openapi: { info } },
    { swagger: { info } },
  ]) {
    const app = Fastify()
    await app.register(swagger, options)
    app.addHook('onRoute', (route) => {
      const tooMany = { type: 'string', description: 'Slow down' }
      route.schema = { ...route.schema, response: { ...route.schema?.response, 429: tooMany } }
    })
    const handler = () => {}
    const handlers = Object.fromEntries(Object.keys(contract).map((key) => [key, handler]))
    await app
      .register(
        fastifyContract(contract, { ...handlers, clash: { schema: { hide: true }, handler } }),
        { prefix: '/:shop' },
      )
      .ready()
    const document = app.swagger()
    t.same(
      Object.keys(document.paths).sort(),
      [...PATHS.filter((path) => path !== '/clash'), '/books/{bookId}']
        .map((path) => `/{shop}${path.replace(/^\/$/, '')}`)
        .sort(),
    )
    const list = document.paths['/{shop}/books'].get
    t.has(list, {
      operationId: 'books.list',
      summary: 'List',
      responses: { 200: { headers: { 'x-total': {} } } },
    })
    t.same(
      list.parameters.map(({ name, required }) => [name, required]),
      [
        ['page', false],
        ['tag', true],
        ['price', false],
        ['shop', true],
        ['x-key', true],
      ],
    )
    t.same(await new Validator().validate(JSON.parse(JSON.stringify(document))), { valid: true })
    t.has(list.responses, { 429: { description: 'Slow down' } }, 'a response that onRoute adds')
    if (options.openapi?.openapi) {
      await assertValid(t, document)
      t.same(schemaOf(document.paths['/{shop}/books'].post.requestBody), ref('BookInput'))
      t.ok(
        document.paths['/{shop}/books/{id}/cover'].put.requestBody.content['multipart/form-data'],
      )
    }
  }
})

t.test(
  '@fastify/swagger is valid in each version, for schemas that the older ones lack',
  async (t) => {
    const Colour = Type.Union([Type.Literal('red'), Type.Literal('blue')], { $id: 'Colour' })
    const fields = {
      colour: Colour,
      colours: Type.Array(Colour),
      maybe: Type.Union([Type.Integer({ exclusiveMinimum: 0, examples: [1] }), Type.Null()]),
      either: Type.Union([Type.Integer(), Type.Boolean()]),
      pair: Type.Tuple([Type.String(), Type.Integer()]),
      book: Type.Union([Book, Type.Null()]),
      by: Type.Record(Type.Number(), Type.Date()),
      any: Type.Any(),
      none: Type.Null(),
    }
    const Fields = Type.Object(fields, { if: { required: ['any'] }, then: { required: ['by'] } })
    const Zod = z.object({
      a: z.string().nullable(),
      b: z.number().positive(),
      c: z.tuple([z.int()], z.string()),
      d: z.record(z.string(), Chain),
    })
    const odd = defineContract({
      json: route.post('/json/:colour', {
        params: Type.Object({ colour: Colour }),
        query: Fields,
        body: Fields,
        responses: { 200: withHeaders(Zod, Type.Object({ 'x-colour': Colour })) },
      }),
      upload: route.post('/upload', {
        body: multipart(Type.Object({ ...fields, docs: Type.Array(file()) })),
      }),
    })
    for (const options of [
      { openapi: { openapi: '3.1.0', info } },
      { openapi: { info } },
      { swagger: { info } },
    ]) {
      const app = Fastify()
      await app.register(swagger, options)
      await app.register(fastifyContract(odd, () => {})).ready()
      t.same(await new Validator().validate(JSON.parse(JSON.stringify(app.swagger()))), {
        valid: true,
      })
    }
  },
)
