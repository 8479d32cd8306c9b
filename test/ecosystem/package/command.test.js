import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { root, run, scratchFolder } from '../../support/scratch.js'

const cwd = scratchFolder(t, 'command')
const command = (line, options) =>
  run(
    process.execPath,
    [join(root, 'dist/tools/cli/main.js'), ...line.split(' ').filter(Boolean)],
    { cwd, ...options },
  )
const write = (name, content) => writeFileSync(join(cwd, name), content)

write('old.js', "export const contract = { café: '/café', book: '/books/:id' }")
write(
  'new.js',
  "console.log('loading')\nsetInterval(() => {}, 1000)\nexport default { book: '/books/:id', add: '/books/new' }",
)
await command('snapshot old.js --out saved/old.json')
const saved = readFileSync(join(cwd, 'saved/old.json'), 'utf8')

t.test('a report, the breaking changes first', async (t) => {
  t.has(await command('check new.js --against saved/old.json'), {
    code: 1,
    stdout: `Breaking
  café
    GET /café has been removed (ROUTE_REMOVED)
      example: /caf%C3%A9
  book
    add, at /books/new, takes some of its URLs (URL_TAKEN)
      example: /books/new

Safe
  add
    GET /books/new has been added (ROUTE_ADDED)

2 breaking, 1 safe
`,
  })
})

t.test('accepting changes on purpose', async (t) => {
  const check = (flags) => command(`check new.js --against saved/old.json --json ${flags}`)
  const [some, all] = await Promise.all([
    check('--accept café --accept book:ROUTE_REMOVED'),
    check('--accept café --accept book:URL_TAKEN'),
  ])
  t.match(some, { code: 1, output: '--accept book:ROUTE_REMOVED matches no' })
  t.same(
    [all.code, JSON.parse(all.stdout).map(({ accepted }) => accepted)],
    [0, [true, true, undefined]],
  )
})

t.test('a snapshot reads the same however it was saved, and a stale one shows', async (t) => {
  const marked = `\ufeff${saved.replaceAll('\n', '\r\n')}`
  const forms = [
    marked,
    Buffer.from(marked, 'utf16le'),
    Buffer.from(saved, 'utf16le'),
    Buffer.from(marked, 'utf16le').swap16(),
  ]
  for (const [index, content] of forms.entries()) {
    write(`${index}.json`, content)
    t.has(await command(`snapshot old.js --out ${index}.json --check`), { code: 0, output: '' })
  }
  t.has(await command('check old.js --against 1.json'), { code: 0, output: 'No changes\n' })
  t.match(await command('snapshot new.js --out 0.json --check'), {
    code: 1,
    output: '0.json is stale',
  })
})

t.test('TypeScript, a named export, and the routes that have a codec', async (t) => {
  write(
    'words.ts',
    "import { z } from 'zod'\nexport enum Sort { New = 'new' }\nexport const flag = z.stringbool()",
  )
  write(
    'api.ts',
    "import { route } from 'route-contract'\nimport { z } from 'zod'\nimport { flag, Sort } from './words.js'\nexport const api = { list: route.get('/', { query: z.object({ flag, sort: z.enum(Sort) }) }) }",
  )
  const { code, stdout, output } = await command('snapshot api.ts --export api')
  t.same([code, JSON.parse(stdout).routes.list.codecs], [0, ['query.flag']])
  t.match(output, 'list has a codec at query.flag')
})

t.test('bad input is one line, and leaves no file', async (t) => {
  write('throws.js', "throw Error('No\\ndatabase')")
  write('other.js', 'export const routes = {}\nexport const count = 1')
  write('exits.js', 'process.exit(0)')
  write('cut.json', saved.slice(0, 50))
  write('later.json', saved.replace('"version": 1', '"version": 2'))
  const cases = [
    ['', 'the command is "snapshot" or "check"'],
    ['snapshot old.js --otu a', "Unknown option '--otu'"],
    ['snapshot lost.ts', 'there is no file lost.ts'],
    ['snapshot throws.js --out saved/old.json', 'throws.js has thrown as it loaded: No database'],
    ['snapshot other.js', 'has no export "contract"; it exports count, routes'],
    ['snapshot other.js --export routes', 'is not a contract: it has no routes'],
    ['snapshot other.js --export count', 'is not a contract: it is of the type number'],
    ['snapshot later.json', 'give the source file of a contract'],
    ['snapshot exits.js', 'the contract has ended the process'],
    ['snapshot old.js --out old.js', 'would write JSON over the source file'],
    ['snapshot old.js --out saved', 'saved is not a plain file'],
    ['check old.js', 'needs --against'],
    ['check old.js --against lost.json', 'there is no file lost.json'],
    ['check old.js --against cut.json', 'cut.json is not valid JSON'],
    ['check old.js --against later.json', 'later.json: The snapshot has the format version 2'],
  ]
  for (const [line, cause] of cases) {
    const { code, output } = await command(line)
    t.ok(code === 2 && output.includes(cause) && /^route-contract: .+\n$/.test(output), line, {
      output,
    })
  }
  t.same(
    [readdirSync(join(cwd, 'saved')), readFileSync(join(cwd, 'saved/old.json'), 'utf8')],
    [['old.json'], saved],
  )
  t.match(await command('--help'), { code: 0, stdout: /^Usage/ })
})

t.test("the bookshop's snapshot is fresh; npm run snapshot writes it", async (t) =>
  t.has(
    await command('snapshot example/contract.ts --out example/contract.json --check', {
      cwd: root,
    }),
    { code: 0, output: '' },
  ),
)
