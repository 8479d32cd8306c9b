// Each case makes its input at 1, 10 and 100 times its size. The largest is at or just under a
// default limit.

export const SCALES = [1, 10, 100]

const FORM = 'application/x-www-form-urlencoded'

// Numbers of one width keep the bytes in step with the count.
const numbers = (count) => Array.from({ length: count }, (_, index) => 1000 + index)
const pairs = (count, keyOf) =>
  numbers(count)
    .map((value, index) => `${keyOf(value, index)}=${value}`)
    .join('&')

const idsOf = (match) => match.query.ids

/** `expected` is what `read` takes from the match. */
export const URL_CASES = [
  {
    work: 'Query pairs, from 10',
    // Not an object to compare with: V8 would reuse its layout for the matcher's own, which changes
    // the cost.
    read: (match) => Object.values(match.query),
    make: (scale) => ({
      url: `/pairs?${pairs(10 * scale, (value) => `key${value}`)}`,
      expected: numbers(10 * scale),
    }),
  },
  {
    work: 'Array items as `ids=`, from 10',
    read: idsOf,
    make: (scale) => ({
      url: `/items?${pairs(10 * scale, () => 'ids')}`,
      expected: numbers(10 * scale),
    }),
  },
  {
    work: 'Array items as `ids[0]=`, from 10',
    read: idsOf,
    make: (scale) => ({
      url: `/items?${pairs(10 * scale, (_, index) => `ids[${index}]`)}`,
      expected: numbers(10 * scale),
    }),
  },
  {
    work: 'A segment made to force backtracking, from 1 kB',
    read: (match) => match.params.a.length,
    make: (scale) => ({
      url: `/range/${'x-'.repeat(500 * scale)}x/end`,
      expected: 1000 * scale - 3,
    }),
  },
  {
    work: 'Many segments made to force backtracking, from 1 kB',
    read: (match) => match.params.rest.length,
    make: (scale) => ({ url: `/deep${'/x'.repeat(500 * scale)}/end`, expected: 1000 * scale + 3 }),
  },
]

/** `expected` is the server's answer. */
export const BODY_CASES = [
  {
    work: 'A JSON body, from 10 kB',
    make: (scale) => ({
      path: '/json',
      type: 'application/json',
      // 50 bytes a row.
      body: JSON.stringify(
        Array.from({ length: 200 * scale }, (_, index) => ({
          id: 10_000 + index,
          title: 'Middlemarch',
          tags: ['new'],
        })),
      ),
      expected: { count: 200 * scale },
    }),
  },
  {
    work: 'Form fields, from 10',
    make: (scale) => ({
      path: '/fields',
      type: FORM,
      body: pairs(10 * scale, (value) => `key${value}`),
      expected: { count: 10 * scale },
    }),
  },
  {
    work: 'A form of escaped text, from 10 kB',
    make: (scale) => ({
      path: '/text',
      type: FORM,
      body: `text=${'caf%C3%A9+'.repeat(1000 * scale)}`,
      expected: { count: 5000 * scale },
    }),
  },
]
