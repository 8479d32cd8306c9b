import { join } from 'node:path'
import t from 'tap'
import { compile, root, scratchFolder } from '../support/scratch.js'

t.test('the bookshop compiles under strict', async (t) => {
  const options = {
    include: [join(root, 'example')],
    exclude: [join(root, 'example/react-navigation')],
    noEmit: true,
    verbatimModuleSyntax: true,
  }
  t.equal(await compile(scratchFolder(t, 'bookshop'), options), '')
})
