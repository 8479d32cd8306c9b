import { Type } from '@sinclair/typebox'
import fc from 'fast-check'
import { createUrlBuilder, defineContract, route, RouteError, slicePattern } from 'route-contract'
import { createMatcher } from 'route-contract/match'
import t from 'tap'

const contract = defineContract({
  home: '/',
  books: defineContract(
    {
      add: route.post('/'),
      list: route.get('/', {
        query: Type.Object({ since: Type.Optional(Type.Date()) }),
        hash: ['top'],
      }),
      remove: route.delete('/:id'),
      show: route.get('/:id'),
      fresh: '/new',
    },
    { prefix: '/books' },
  ),
  send: route.post('/mail/:id'),
  lock: route.put('/locks/:id'),
  unlock: route.delete('/locks/:id'),
  about: '/about/:lang?',
  menu: '/café/:dish',
  files: '/files/*path',
})
const url = createUrlBuilder(contract)

t.test('builds by name, by pattern and by path', async (t) => {
  for (const [target, input, built] of [
    ['home', undefined, '/'],
    ['books.show', { params: { id: 7 } }, '/books/7'],
    ['unlock', { params: { id: 'a/b' } }, '/locks/a%2Fb'],
    ['/books/:id', { params: { id: 7 }, query: { a: 1 }, hash: 'x' }, '/books/7?a=1#x'],
    ['/books', { query: { since: new Date(0) } }, '/books?since=1970-01-01T00%3A00%3A00.000Z'],
    ['/mail/:id', { params: { id: 1 } }, '/mail/1'],
    ['/books/7', undefined, '/books/7'],
    ['/books/7', { query: { a: [1, 2] }, hash: 'x' }, '/books/7?a=1&a=2#x'],
    ['/books/7?a[b]=100%#x?y', undefined, '/books/7?a[b]=100%#x?y'],
    ['/books/7#x', { query: { a: 1 } }, '/books/7?a=1#x'],
    ['/books/a b\\c?q=日#é', undefined, '/books/a%20b%5Cc?q=%E6%97%A5#%C3%A9'],
    ['/books/..%2Fme', undefined, '/books/..%2Fme'],
    ['/mail/1', undefined, '/mail/1'],
    ['/about', undefined, '/about'],
    ['/café/thé', undefined, '/caf%C3%A9/th%C3%A9'],
    ['/caf%C3%A9/10%25', undefined, '/caf%C3%A9/10%25'],
    ['/files//etc//x', undefined, '/files/%2Fetc/%2Fx'],
  ]) {
    t.equal(url(target, input), built, target)
  }
})

t.test('puts the base URL first, with one slash', async (t) => {
  for (const [baseUrl, built] of [
    ['https://shop.example', 'https://shop.example/books/7'],
    ['https://shop.example/app/', 'https://shop.example/app/books/7'],
    [new URL('https://shop.example'), 'https://shop.example/books/7'],
    ['myapp://', 'myapp://books/7'],
    ['/', '/books/7'],
  ]) {
    t.equal(createUrlBuilder(contract, { baseUrl })('/books/7'), built)
    t.equal(createUrlBuilder(contract, { baseUrl })('books.show', { params: { id: 7 } }), built)
  }
})

t.test(
  'takes a plain object, and a group with the prefix and neighbours that it has',
  async (t) => {
    t.equal(createUrlBuilder({ a: { b: '/b/:x' } })('a.b', { params: { x: 1 } }), '/b/1')
    t.equal(createUrlBuilder(contract.books)('show', { params: { id: 1 } }), '/books/1')
    t.throws(() => createUrlBuilder(contract.books)('show', { params: { id: 'new' } }), {
      code: 'INVALID_VALUE',
      message: /books\.fresh/,
    })
  },
)

t.test('refuses a target that means no one route', async (t) => {
  for (const target of [
    '/dogs',
    '/books/7/extra',
    '/books/',
    'books',
    'constructor',
    '',
    '?a',
    '//books/7',
    'https://other.example/books/7',
    undefined,
  ]) {
    t.throws(
      () => url(target),
      { name: 'RouteError', code: 'UNKNOWN_ROUTE', message: /is not a name, a pattern or a path/ },
      `${target}`,
    )
  }
  for (const target of ['/locks/:id', '/locks/1']) {
    t.throws(() => url(target), {
      code: 'UNKNOWN_ROUTE',
      message: /shared by (un)?lock and (un)?lock.*use a name/,
    })
  }
})

t.test('refuses a path that would not be read as it was meant', async (t) => {
  for (const [target, input, message] of [
    ['/books/:id', undefined, /params\.id is missing/],
    ['/books/:idd', { params: { idd: 7 } }, /use the pattern "\/books\/:id"/],
    ['/books/..', undefined, /"\.\."/],
    ['/books/%2e%2E', undefined, /"\.\."/],
    ['/files/a/../b', undefined, /"\.\."/],
    ['/files/a%2F..', undefined, /"\.\."/],
    ['/books/100%', undefined, /escape that is not UTF-8/],
    ['/books/7?q=\ud800', undefined, /lone surrogate/],
    ['/books#middle', undefined, /must be one of top/],
    ['/books/7?a=1', { query: { b: 2 } }, /query is given both/],
    ['/books/7#a', { hash: 'b' }, /hash is given both/],
  ]) {
    t.throws(() => url(target, input), { code: 'INVALID_VALUE', message }, JSON.stringify(target))
  }
})

t.test('a concrete path keeps its origin and its value', async (t) => {
  const anything = defineContract({ all: '/*rest' })
  const build = createUrlBuilder(anything)
  const match = createMatcher(anything)
  let built = 0
  const piece = fc.constantFrom(
    '/',
    '/',
    '\\',
    '\t',
    '\n',
    ' ',
    '.',
    '%2e',
    '%2F',
    '@',
    ':',
    'other.example',
    'é',
    'a',
  )
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 6 }), (pieces) => {
      const rest = decodeURIComponent(pieces.join(''))
      let result
      try {
        result = build(`/${pieces.join('')}`)
      } catch (error) {
        return (
          error instanceof RouteError &&
          rest.split('/').some((part) => part === '.' || part === '..')
        )
      }
      built++
      const parsed = new URL(result, 'https://shop.example')
      return (
        parsed.href === `https://shop.example${result}` &&
        match(parsed.pathname).params.rest === rest
      )
    }),
    { seed: 3, numRuns: 3000 },
  )
  t.ok(built > 2000)
})

t.test('slicePattern cuts as Array.prototype.slice does', async (t) => {
  const pattern = '/users/:userId/posts/:postId'
  t.equal(slicePattern(pattern, 0, 3), '/users/:userId')
  t.equal(slicePattern(pattern, 0, -1), '/users/:userId/posts')
  t.equal(slicePattern(pattern, -2), 'posts/:postId')
  t.equal(slicePattern(pattern), pattern)
  t.equal(slicePattern(pattern, 3, 1), '')
})
