// The multipart parser, given its chunks directly, since a socket would join them.
import assert from 'node:assert/strict'
import { Type } from '@sinclair/typebox'
import fc from 'fast-check'
import t from 'tap'
import { file } from 'route-contract'
import { PartParser } from '../../dist/server/request/multipart/part-parser.js'
import { Splitter } from '../../dist/server/request/multipart/splitter.js'
import { bodyOf, createReader, cut, describe, part } from '../support/multipart.js'
import { seeded } from '../support/schema-specs.js'

const Open = Type.Object({}, { additionalProperties: true })
const { read } = createReader(Open)

async function outcomeOf(chunks, type) {
  try {
    return await describe(read(chunks, type))
  } catch (error) {
    if (error.name !== 'RouteError') throw error
    return `${error.status} ${error.issues[0].message}`
  }
}

const joined = (pieces, constraints) =>
  fc.array(fc.constantFrom(...pieces), constraints).map((list) => list.join(''))
const sizes = fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1, maxLength: 8 })

/** A well-formed body whose content is full of near-boundaries, with the fields that it holds. */
const wellFormed = joined("-ab'=? ", { maxLength: 69, size: 'max' }).chain((start) => {
  const boundary = `${start}z`
  const content = joined([
    '\r',
    '\n',
    '\r\n',
    '-',
    '\r\n--',
    `\r\n--${start}`,
    `x--${boundary}`,
    'x',
  ])
  const padding = joined(' \t', { maxLength: 2 })
  const parts = fc.array(fc.record({ content, padding, isFile: fc.boolean() }), { maxLength: 4 })
  return fc.tuple(content, parts, padding, content).map(([preamble, parts, padding, epilogue]) => {
    const written = parts.map(
      ({ content, padding, isFile }, index) =>
        `--${boundary}${padding}\r\nContent-Disposition: form-data; name="f${index}"` +
        `${isFile ? '; filename="a"' : ''}\r\n\r\n${content}\r\n`,
    )
    const closed = `${preamble && `${preamble}\r\n`}${written.join('')}--${boundary}--`
    const values = parts.map(({ content, isFile }) =>
      isFile ? ['a', 'text/plain', content] : content,
    )
    return {
      type: `multipart/form-data; boundary="${boundary}"`,
      bytes: Buffer.from(`${closed}${padding}${epilogue && `\r\n${epilogue}`}`),
      closedAt: closed.length,
      fields: Object.fromEntries(values.map((value, index) => [`f${index}`, value])),
    }
  })
})

const holds = (title, runs, ...property) =>
  t.test(title, (t) => t.resolves(fc.assert(fc.asyncProperty(...property), seeded(runs))))

holds('any chunks give what was written', 300, wellFormed, sizes, async (body, sizes) => {
  for (const each of [[Infinity], [1], sizes]) {
    assert.deepEqual(await outcomeOf(cut(body.bytes, each), body.type), body.fields)
  }
})

holds('every truncation is rejected', 25, wellFormed, sizes, async (body, sizes) => {
  for (let length = 0; length < body.closedAt; length++) {
    const chunks = cut(body.bytes.subarray(0, length), sizes)
    assert.throws(() => read(chunks, body.type), { status: 400 })
  }
})

const damage = fc.tuple(fc.nat(), fc.nat(3), joined('\r\n-"; ', { maxLength: 3 }))

holds(
  'a damaged body has one outcome in any chunks',
  400,
  wellFormed,
  damage,
  sizes,
  async ({ bytes, type }, [position, removed, inserted], sizes) => {
    const at = position % bytes.length
    const text = `${bytes}`
    const damaged = Buffer.from(text.slice(0, at) + inserted + text.slice(at + removed))
    const whole = await outcomeOf([damaged], type)
    assert.deepEqual(await outcomeOf(cut(damaged, sizes), type), whole)
    assert.deepEqual(await outcomeOf(cut(damaged, [1]), type), whole)
  },
)

const name = joined([...'a é日😀";=:\'%\u2028\u2029\u0085\t', '; name=', '\r\n'], { minLength: 1 })
const upload = fc
  .tuple(fc.uint8Array({ maxLength: 300 }), name, fc.constantFrom('image/png', 'text/csv'))
  .map(([bytes, name, type]) => new File([bytes], name, { type }))
const entries = fc.uniqueArray(fc.tuple(name, fc.oneof(name, upload)), {
  selector: ([key]) => key,
  minLength: 1,
  maxLength: 4,
})

holds(
  "it agrees with the platform's encoder and parser",
  150,
  entries,
  sizes,
  async (all, sizes) => {
    const form = new FormData()
    for (const [key, value] of all) form.append(key, value)
    const response = new Response(form)
    const bytes = new Uint8Array(await response.clone().arrayBuffer())
    const ours = await outcomeOf(cut(bytes, sizes), response.headers.get('content-type'))
    assert.deepEqual(ours, await describe(Object.fromEntries(all)))
    assert.deepEqual(ours, await describe(Object.fromEntries(await response.formData())))
  },
)

t.test('the edges of the syntax', async (t) => {
  const head = 'Content-Disposition: form-data; name="a"'
  const padded = (size) => `--b\r\n${`${head}\r\nX: `.padEnd(size, 'x')}\r\n\r\n1\r\n--b--`
  for (const [body, expected] of [
    [`--b\r\n${head}\r\n\r\n--b\r\n${head}\r\n\r\n1\r\n--b--`, { a: ['', '1'] }],
    [`--b\r\n${head}\r\nContent-Type:\r\n text/plain\r\n\r\n1\r\n--b--`, { a: '1' }],
    [`--b\r\n${head};\r\n size=1\r\n\r\n1\r\n--b--`, { a: '1' }],
    ['--b\r\ncontent-disposition:form-data;NAME=a[0]\r\n\r\n1\r\n--b--', { a: { 0: '1' } }],
    [`--b--\r\n--b\r\n${head}\r\n\r\n1\r\n--b--`, {}],
    [padded(16_384), { a: '1' }],
    [padded(16_385), /^400 .*header size exceeds/],
    [`--b\r\n${head};\r\n filename="x"\r\n\r\n1\r\n--b--`, /^400 .*one line/],
    [`--b\r\n${head}; filename="x\r\n\r\n1\r\n--b--`, /^400 .*no closing quote/],
    [`--b\r\n${head}; filename*=UTF-8''%E9\r\n\r\n1\r\n--b--`, /^400 .*invalid filename\*/],
    [`--b\r\n${head}\r\n1\r\n--b\r\n${head}\r\n\r\n2\r\n--b--`, /^400 .*blank line/],
    [`--b\r\n\r\n1\r\n--b\r\n${head}\r\n\r\n2\r\n--b--`, /^400 .*no headers/],
    [`--b\r\n${head}\r\n\r\n1\r\n--bc\r\n--b--`, /^400 .*boundary ending/],
    [`--b\r\n${head}\r\n\r\n1\r\n--b--c\r\n--b--`, /^400 .*boundary ending/],
    [`--b\r\n${head}\r\n\r\n1\r\n--b--\r`, /^400 .*boundary ending/],
    [`--c\r\n${head}\r\n\r\n1\r\n--c--`, /^400 .*no line starts with the boundary/],
  ]) {
    for (const size of [Infinity, 1]) {
      const check = expected instanceof RegExp ? t.match : t.strictSame
      check(
        await outcomeOf(cut(Buffer.from(body), [size])),
        expected,
        JSON.stringify(body.slice(0, 110)),
      )
    }
  }
  t.match(await outcomeOf([], `multipart/form-data; boundary=${'b'.repeat(71)}`), /70 characters/)
})

t.test("a part's head and bytes are passed on as they arrive", async (t) => {
  const events = []
  const openContent = ({ filename }) => {
    events.push(filename)
    return { write: (bytes) => events.push(`${Buffer.from(bytes)}`), end: () => events.push('end') }
  }
  const splitter = new Splitter('it', 'b', () => new PartParser('it', openContent))
  for (const [chunk, expected] of [
    ['--b\r\nContent-Disposition: form-data; name="doc"; filename="a"\r\n\r\none', ['a', 'one']],
    ['two\r\n-', ['two']],
    ['three', ['\r\n-', 'three']],
    ['\r\n--b--', []],
    ['\r\n', ['end']],
  ]) {
    splitter.write(Buffer.from(chunk))
    t.strictSame(events.splice(0), expected)
  }
})

t.test('a limit is enforced at the first byte that passes it', async (t) => {
  const schema = Type.Object({ doc: file({ maxBytes: 1000, types: ['a/b'] }) })
  const { open } = createReader(schema, { bodyBytes: 500, queryPairs: 3 })
  const doc = (content, type = 'a/b', name = 'a') =>
    part(`name="doc"; filename="${name}"`, content, type)
  const unended = (...parts) => Buffer.concat(parts).subarray(0, -2)
  for (const [bytes, message] of [
    [unended(doc('x'.repeat(1001))), /body.doc has more than 1000 bytes/],
    [unended(doc('x'.repeat(1001), 'a/b', '')), /body.doc has more than 1000 bytes/],
    [unended(doc('x', 'a/c')), /body.doc must be a\/b/],
    [unended(doc('x'), doc('y')), /body.doc takes one file/],
    [unended(part('name="a"', 'x'.repeat(300)), part('name="c"', 'x'.repeat(201))), /bodyBytes/],
    [Buffer.from(`${`${part('name="a"', '')}`.repeat(3)}--b\r\n`), /more than 3 parts/],
    [Buffer.alloc(1501, 'preamble'), /bodyBytes/],
    [Buffer.from(`${bodyOf()}`.padEnd(1501, 'epilogue')), /bodyBytes/],
  ]) {
    const sink = open()
    for (const byte of cut(bytes.subarray(0, -1), [1])) sink.add(byte)
    t.throws(() => sink.add(bytes.subarray(-1)), message)
  }
})
