// Changes to a route's statuses, to the members of a union, and beside a constraint on keys.
import { Type } from '@sinclair/typebox'
import { type } from 'arktype'
import t from 'tap'
import { defineContract, route } from 'route-contract'
import { compareContracts, toSnapshot } from 'route-contract/changes'
import { LIBRARIES, toSchema } from '../support/schema-specs.js'

const linesOf = (old, now) =>
  compareContracts(toSnapshot(old), now).map(({ level, message }) => `${level}: ${message}`)
const withBody = (body) => ({ it: route.post('/', { body }) })
const withResponses = (responses) => ({ it: route.get('/', { responses }) })
const withResponse = (schema) => withResponses({ 200: schema })
const Text = Type.String()

t.test('losing the last success is breaking', async (t) => {
  const gone = (status) => `responses.${status} has been removed`
  const last = (status) => `breaking: ${gone(status)}, and no success is left`
  for (const [old, now, expected] of [
    [{ 200: Text, 410: null }, { 410: null }, [last(200)]],
    [{ 200: null, '4XX': null }, { '4XX': null }, [last(200)]],
    [{ 201: Text, 204: null, 404: null }, { 404: null }, [last(201), last(204)]],
    [{ 200: Text, 304: null }, { 304: null }, [last(200)]],
    [{ 302: null, 404: null }, { 404: null }, [last(302)]],
    [{ 200: Text, 201: Text }, { 200: Text }, [`safe: ${gone(201)}`]],
    [{ 200: Text, 304: null }, { 200: Text }, [`safe: ${gone(304)}`]],
    [{ 404: null, 410: null }, { 410: null }, [`safe: ${gone(404)}`]],
  ]) {
    t.same(linesOf(withResponses(old), withResponses(now)), expected)
  }
})

t.test("a route with only its group's errors has an empty success", async (t) => {
  const grouped = (responses) =>
    defineContract(withResponses(responses), { responses: { 401: null } })
  for (const [old, now, expected] of [
    [undefined, undefined, []],
    [{ 200: null }, undefined, []],
    [undefined, { 200: null }, ['safe: responses.200 has been added']],
    [undefined, { 204: null }, ['safe: responses.204 has been added']],
    [undefined, { 200: Text }, ['breaking: responses.200 has been added']],
    [{ 200: Text }, undefined, ['breaking: responses.200 was JSON, and is now empty']],
    [
      { 204: null },
      undefined,
      ['breaking: responses.204 has been removed, and a success is now an empty 200'],
    ],
  ]) {
    t.same(linesOf(grouped(old), grouped(now)), expected)
  }
})

const objectOf = (keys) => ({
  kind: 'object',
  fields: Object.fromEntries(
    keys
      .split(' ')
      .map(([key, mark]) => [
        key,
        mark ? { kind: 'optional', of: { kind: 'string' } } : { kind: 'string' },
      ]),
  ),
})

/** A union of objects, each given by its keys, as in `'a b?'`. */
function unionIn(library, members) {
  if (library === 'ArkType') {
    const toObject = (keys) =>
      type(Object.fromEntries(keys.split(' ').map((key) => [key, 'string'])))
    return members.map(toObject).reduce((union, member) => union.or(member))
  }
  const specs = members.map(objectOf)
  return toSchema(library, specs.length > 1 ? { kind: 'union', members: specs } : specs[0])
}

for (const library of [...LIBRARIES, 'ArkType']) {
  t.test(`a union gains or loses a member (${library})`, async (t) => {
    const compare = (toRoutes, ...versions) =>
      linesOf(...versions.map((members) => toRoutes(unionIn(library, members))))
    const added = ['breaking: responses.200 may now be an object with c, d']
    t.same(compare(withResponse, ['a', 'b'], ['a', 'b', 'c d']), added)
    t.same(compare(withResponse, ['a b'], ['c d', 'a b']), added)
    t.same(compare(withBody, ['a', 'b', 'c d'], ['a', 'b']), [
      'breaking: body no longer takes an object with c, d',
    ])
    t.same(compare(withBody, ['a', 'b'], ['a', 'b', 'c d']), [
      'safe: body has changed, and takes all that it did',
    ])
    t.notMatch(compare(withResponse, ['a b?'], ['a b?', 'a c']).join(), /removed/)
    t.same(
      compare(withResponse, ['a', 'b c'], ['a', 'b']),
      ['breaking: responses.200.c has been removed'],
      'a member that has changed is compared with its old version',
    )
  })
}

t.test('a union of lists gains a member', async (t) => {
  const [as, bs] = ['a', 'b'].map((key) => Type.Array(Type.Object({ [key]: Text })))
  t.match(compareContracts(withResponse(as), withResponse(Type.Union([as, bs]))), [
    { message: 'responses.200 may now be another kind of list', example: [{ b: 'a' }] },
  ])
})

t.test('a change beside an unchanged constraint on keys', async (t) => {
  const needs = (...keys) => keys.map((key) => ({ required: [key] }))
  const typed = needs('a', 'b').map((member) => ({ type: 'object', ...member }))
  const objectWith = (keys, constraint) =>
    Type.Object(Object.fromEntries([...keys].map((key) => [key, Type.Optional(Text)])), constraint)
  const levelOf = (toRoutes, old, now) => compareContracts(toRoutes(old), toRoutes(now))[0].level
  const withQuery = (query) => ({ it: route.get('/', { query }) })
  for (const constraint of [
    { anyOf: needs('a', 'b') },
    { oneOf: needs('a', 'b') },
    { oneOf: typed },
    { allOf: [{ anyOf: needs('a', 'b') }] },
    { not: { required: ['a', 'b'] } },
    { dependentRequired: { a: ['b'] } },
    { if: { required: ['a'] }, then: { required: ['b'] } },
  ]) {
    const [old, wider, narrower] = ['ab', 'abc', 'a'].map((keys) => objectWith(keys, constraint))
    const title = JSON.stringify(constraint)
    t.same(
      [withBody, withQuery, withResponse].map((toRoutes) => levelOf(toRoutes, old, wider)),
      ['safe', 'safe', 'safe'],
      title,
    )
    t.not(levelOf(withBody, old, narrower), 'safe', 'one of its own keys goes')
    t.not(levelOf(withBody, objectWith('ab'), wider), 'safe', 'it is new')
  }
  const withTypedMembers = ['ab', 'abc'].map((keys) => objectWith(keys, { anyOf: typed }))
  t.equal(levelOf(withBody, ...withTypedMembers), 'safe')
  const [old, wider] = ['ab', 'abc'].map((keys) => objectWith(keys, { minProperties: 1 }))
  t.equal(levelOf(withBody, old, wider), 'safe')
  t.equal(levelOf(withResponse, old, wider), 'unsure', 'the new field may be the only one')
})
