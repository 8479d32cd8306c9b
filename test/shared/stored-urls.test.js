// URLs that href has built are in bookmarks and databases. Each line here must read the same for
// ever: add to the list, and never edit it.
import { Type } from '@sinclair/typebox'
import t from 'tap'
import { defineContract, route } from 'route-contract'
import { createMatcher } from 'route-contract/match'
import { same } from '../support/same.js'

const match = createMatcher(
  defineContract({
    typed: route.get('/t/:n/:at/:big', {
      params: Type.Object({ n: Type.Number(), at: Type.Date(), big: Type.BigInt() }),
    }),
    mixed: '/caf\u00e9/:lang?/@:name.:ext::go/*rest',
    query: route.get('/q', {
      query: Type.Partial(
        Type.Object({
          tag: Type.Array(Type.String()),
          note: Type.Union([Type.String(), Type.Null()]),
          on: Type.Boolean(),
          either: Type.Union([Type.String(), Type.Integer()]),
          by: Type.Record(Type.String(), Type.Array(Type.Object({ x: Type.Integer() }))),
        }),
      ),
    }),
  }),
)

const stored = [
  [
    '/t/1e%2B21/1970-01-01T00%3A00%3A00.005Z/-9007199254740993',
    { n: 1e21, at: new Date(5), big: -9007199254740993n },
    {},
  ],
  ['/caf%C3%A9/@a.b.c:go/%2Fx/%2Fy%20z/', { name: 'a.b', ext: 'c', rest: '/x//y z/' }, {}],
  [
    '/q?tag=a%2Cb&tag=&note&on=false&either=7',
    {},
    { tag: ['a,b', ''], note: null, on: false, either: 7 },
  ],
  [
    '/q?tag[0]=&note=&either=007&by[2026][0][x]=1&by[a%20b][]',
    {},
    { tag: [''], note: '', either: '007', by: { 2026: [{ x: 1 }], 'a b': [] } },
  ],
  ['/q?tag[]&by[]#a%20b%23', {}, { tag: [], by: {} }, 'a b#'],
]

for (const [url, params, query, hash] of stored) {
  const found = match(url)
  same(t, [found.params, found.query, found.hash], [params, query, hash], url)
}
