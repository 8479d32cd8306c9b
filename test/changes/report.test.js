// What the command prints.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { printable } from '../../dist/shared/printable.js'
import { runCommand } from '../../dist/tools/cli/run-command.js'
import { root, run, scratchFolder } from '../support/scratch.js'

const folder = scratchFolder(t, 'report')
let serial = 0

function write(extension, content) {
  const path = join(folder, `${++serial}.${extension}`)
  writeFileSync(path, content)
  return path
}

const writeContract = (source) =>
  write(
    'js',
    `import { Type } from '@sinclair/typebox'
    import { defineContract, route } from 'route-contract'
    import * as z from 'zod'
    const many = (count, toSpec) => Object.fromEntries(
      Array.from({ length: count }, (_, n) => ['r' + n, route.post('/r' + n, toSpec(n))]))
    ${source}`,
  )

/** Returns a function that checks the second version of a contract against the first. */
async function checkerOf(toSource, old, now) {
  const { output } = await runCommand(['snapshot', writeContract(toSource(old))])
  const args = ['check', writeContract(toSource(now)), '--against', write('json', output)]
  return (...flags) => runCommand([...args, ...flags])
}

const flagsIn = (output) =>
  [...output.matchAll(/(--accept) (\S+)/g)].flatMap((found) => found.slice(1))

t.test('a change to a shared schema is shown once, and one flag accepts it', async (t) => {
  const check = await checkerOf(
    ([fields, own]) => `
      const Book = z.object({ id: z.int(), ${fields} }).meta({ id: 'Book' })
      const places = [Book, z.array(Book), z.object({ book: Book.nullable() })]
      export default {
        ...many(40, (n) => ({ responses: { 200: places[n % 3] } })),
        other: route.get('/other', { responses: { 200: z.object({ ${own} }) } }),
      }`,
    ['title: z.string()', 'title: z.string()'],
    ['', ''],
  )
  t.has(await check(), {
    code: 1,
    output: `Breaking
  schema:Book (--accept schema:Book lets it pass)
    title has been removed (FIELD_REMOVED)
      example: {"id":1}
      in 40 routes: r0, r1, r2, r3, r4, r5, r6, r7, r8, r9, r10, r11, r12, r13, r14, r15, r16, r17,
        r18, r19, r20, r21, r22, r23, r24, r25, r26, r27, r28, r29, r30, r31, r32, r33, r34, r35,
        r36, r37, r38, r39
  other
    responses.200.title has been removed (FIELD_REMOVED)
      example: {}

2 breaking
`,
  })
  const accepting = (...names) => check(...names.flatMap((name) => ['--accept', name]))
  t.match(await accepting('schema:Book'), { code: 1, output: '1 breaking, 1 accepted' })
  t.has(await accepting('schema:Book', 'other'), { code: 0 })
  t.has(await accepting('schema:Book:FIELD_REMOVED', 'other'), { code: 0 })
  t.match(await accepting('schema:Book:FIELD_ADDED', 'other'), { code: 1, notes: ['matches no'] })
  t.match(await accepting('r0'), { code: 1, output: /in 39 routes: r1,[^]*Accepted\n {2}r0\n/ })
  const changes = JSON.parse((await check('--json', '--accept', 'schema:Book')).output)
  t.equal(changes.length, 41)
  t.strictSame(changes[1], {
    level: 'breaking',
    code: 'FIELD_REMOVED',
    route: 'r1',
    message: 'responses.200.*.title has been removed',
    example: [{ id: 1 }],
    accepted: true,
  })
})

t.test('a shared schema needs no name, and may stand anywhere', async (t) => {
  const Shared = (field) => `const Shared = Type.Object({ id: Type.Integer(), Size: ${field} })`
  const types = ['Type.String()', 'Type.Boolean()']
  for (const [toSource, versions, total] of [
    [
      (field) =>
        `${Shared(field)}; export default many(5, () => ({ body: Shared, responses: { 200: Type.Array(Shared) } }))`,
      types,
      '2 breaking',
    ],
    [
      (field) =>
        `${Shared(field)}; export default defineContract(many(5, (n) => ({ headers: Type.Object({ ['x' + n]: Type.String() }) })), { headers: Shared })`,
      types,
      '1 breaking',
    ],
    [
      (field) =>
        `${Shared(field)}; export default many(5, (n) => ({ query: Type.Intersect([Shared, Type.Object({ ['q' + n]: Type.String() })]) }))`,
      types,
      '1 breaking',
    ],
    [
      (values) =>
        `export default many(5, (n) => ({ body: z.object({ ['a' + n]: z.int(), sort: z.enum(${values}) }) }))`,
      ['["a", "b"]', '["a"]'],
      '1 breaking',
    ],
    [
      (more) =>
        `const Tree = Type.Recursive((Self) => Type.Object({ kids: Type.Array(Self), ${more} })); export default many(5, () => ({ body: Tree }))`,
      ['', 'name: Type.String()'],
      '1 breaking',
    ],
    [
      (field) =>
        `${Shared(field)}; export default many(5, (n) => ({ body: Type.Object({ ['a' + n]: Shared }) }))`,
      ['Type.Integer()', 'Type.Number()'],
      '1 safe',
    ],
  ]) {
    const check = await checkerOf(toSource, ...versions)
    const { output } = await check()
    t.match(output, RegExp(`in 5 routes[^]*\n${total}\n$`))
    t.ok(flagsIn(output).length <= 2, 'at most one flag')
    t.has(await check(...flagsIn(output)), { code: 0 })
  }
})

t.test('text from a snapshot or a contract cannot control the terminal', async (t) => {
  const odd = 'a\nNo changes\r\x1b[2J\x9b\u2028\u202e'
  const hasOdd = (text) => /[^\n -~…]|^No changes/m.test(text)
  const body = {
    schema: { type: 'object', properties: { [odd]: { enum: [odd] } }, required: [odd] },
  }
  const routes = {
    [odd]: { method: 'GET', path: '/gone' },
    ['long'.repeat(9000)]: { method: 'GET', path: `/${'long'.repeat(9000)}` },
    kept: { method: 'POST', path: '/kept', body },
  }
  const save = (saved) => write('json', JSON.stringify({ version: 1, routes: saved, schemas: {} }))
  const contract = writeContract(`export default {
    kept: route.post('/kept', { body: z.object({ ${JSON.stringify(odd)}: z.stringbool(), b: z.int() }) }) }`)
  const command = (...args) =>
    run(process.execPath, [join(root, 'dist/tools/cli/main.js'), ...args])
  const [report, json, broken, snapshot] = await Promise.all([
    command('check', contract, '--against', save(routes)),
    command('check', contract, '--against', save(routes), '--json'),
    command('check', contract, '--against', save({ [odd.repeat(999)]: {} })),
    command('snapshot', contract),
  ])
  t.same(
    [report, json, broken, snapshot].map(({ code, output }) => [code, hasOdd(output)]),
    [
      [1, false],
      [1, false],
      [2, false],
      [0, false],
    ],
  )
  t.match(report.output, '  a\\nNo changes\\r\\u001b[2J\\u009b\\u2028\\u202e\n')
  t.ok(report.output.length < 3000 && broken.output.length < 1100, 'long text is cut')
  t.equal(JSON.parse(json.stdout)[0].route, odd, '--json keeps the value')
})

t.test('printable', async (t) => {
  t.equal(printable('café 😀', 7), 'café 😀')
  t.equal(printable('ab😀', 3), 'ab…')
  t.equal(printable('\0\t\x7f'), '\\u0000\\t\\u007f')
})
