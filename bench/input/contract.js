import { Type } from '@sinclair/typebox'
import { defineContract, form, route } from 'route-contract'

const responses = { 200: Type.Object({ count: Type.Integer() }) }
const Row = Type.Object({
  id: Type.Integer(),
  title: Type.String(),
  tags: Type.Array(Type.String()),
})
const Numbers = Type.Record(Type.String(), Type.Integer())

export const pages = defineContract({
  pairs: route.get('/pairs', { query: Numbers }),
  items: route.get('/items', { query: Type.Object({ ids: Type.Array(Type.Integer()) }) }),
  // A matcher made of regular expressions would try every way to share a segment among these
  // params.
  range: '/range/:a-:b-:c.:d/end',
  span: '/range/:a-:b-:c/end',
  optional: '/deep/:a?/:b?/:c?/:d?/end',
  rest: '/deep/*rest',
})

export const bodies = defineContract({
  json: route.post('/json', { body: Type.Array(Row), responses }),
  fields: route.post('/fields', { body: form(Numbers), responses }),
  text: route.post('/text', { body: form(Type.Object({ text: Type.String() })), responses }),
})

/** What the handler of each body answers, to show that all of it arrived. */
export const COUNTERS = {
  json: (rows) => ({ count: rows.length }),
  fields: (fields) => ({ count: Object.keys(fields).length }),
  text: ({ text }) => ({ count: text.length }),
}
