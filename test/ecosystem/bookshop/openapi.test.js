import { copyFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Validator } from '@seriousme/openapi-schema-validator'
import t from 'tap'
import { FRAMEWORKS, startBookshop } from '../../support/bookshop.js'
import { compile, scratchFolder } from '../../support/scratch.js'
import { astToString, openapiTS } from '../../tools/openapi/index.js'

const origins = await Promise.all(FRAMEWORKS.map((framework) => startBookshop(t, framework)))
const [document, other] = await Promise.all(
  origins.map(async (origin) => (await fetch(`${origin}/openapi.json`)).json()),
)

t.test('both servers give one valid OpenAPI 3.1 document', async (t) => {
  const validator = new Validator()
  t.strictSame(other, document)
  t.same(await validator.validate(structuredClone(document)), { valid: true })
  t.equal(validator.version, '3.1')
})

t.test('a client generated from it has the right types and values', async (t) => {
  const folder = scratchFolder(t, 'openapi', 'test/tools/openapi')
  // By default the generator makes a property with a default required, also in a request.
  writeFileSync(
    join(folder, 'paths.ts'),
    astToString(await openapiTS(structuredClone(document), { defaultNonNullable: false })),
  )
  copyFileSync(new URL('generated-client.ts', import.meta.url), join(folder, 'client.ts'))
  t.equal(await compile(folder), '')

  const { callBookshop } = await import(pathToFileURL(join(folder, 'client.js')))
  const expected = {
    added: [201, 1901, 'string'],
    listed: ['Kim'],
    invalid: [['body', 'title']],
    cover: [{ version: 1, description: 'A gun' }, 'pixels'],
    removed: 204,
    gone: [404, 'There is no such book.'],
  }
  for (const [index, origin] of origins.entries()) {
    t.strictSame(await callBookshop(origin), expected, FRAMEWORKS[index])
  }
})
