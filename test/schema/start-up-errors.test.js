// A schema that cannot work is rejected at start-up, with its route and its field.
import { Type } from '@sinclair/typebox'
import t from 'tap'
import { defineContract, route } from 'route-contract'
import { fetchContract } from 'route-contract/fetch'

const json = { type: 'object', properties: { id: { type: 'string' } }, required: ['id'] }
const cannotConvert = () => {
  throw Error('Cannot be represented')
}
const standard = ({ input = () => json, output = () => json, ...rest }) => ({
  '~standard': {
    version: 1,
    vendor: 'other',
    validate: (value) => ({ value }),
    jsonSchema: { input, output },
    ...rest,
  },
})

const FIELDS = {
  params: (params) => route.get('/:id', { params }),
  query: (query) => route.get('/', { query }),
  headers: (headers) => route.get('/', { headers }),
  body: (body) => route.post('/', { body }),
  'responses.200': (schema) => route.get('/', { responses: { 200: schema } }),
}

const startUp = (field, schema) => () =>
  fetchContract(defineContract({ books: { show: FIELDS[field](schema) } }), () => {})

const invalid = (field, cause) => ({
  code: 'INVALID_SCHEMA',
  message: RegExp(`^(books.show|GET /:id): ${field}.*${cause}`),
})

for (const field of Object.keys(FIELDS)) {
  t.test(field, async (t) => {
    t.doesNotThrow(startUp(field, standard({})))
    t.throws(startUp(field, standard({ validate: undefined })), invalid(field, 'validate'))
    t.throws(startUp(field, standard({ input: cannotConvert })), invalid(field, 'represented'))
    const draft3 = { type: 'object', properties: { id: { type: 'string', required: true } } }
    t.throws(startUp(field, Type.Unsafe(draft3)), invalid(field, 'required'))
  })
}

t.test('a response whose output has no JSON Schema', async (t) => {
  const field = 'responses.200'
  t.throws(startUp(field, standard({ output: cannotConvert })), invalid(field, 'represented'))
})

t.test('a $recursiveRef whose target depends on the way to it', async (t) => {
  const node = (more) => ({ $recursiveAnchor: true, type: 'object', properties: more })
  const schema = node({ inner: { $id: 'inner', ...node({ next: { $recursiveRef: '#' } }) } })
  t.throws(startUp('body', Type.Unsafe(schema)), invalid('body', 'recursive'))
})
