import { readFileSync } from 'node:fs'
import t from 'tap'
import { href } from 'route-contract'
import { bearerToken, createClient, fromSnapshot } from 'route-contract/client'
import { startBookshop } from '../support/bookshop.js'

t.test("the frontend's calls and links work from the committed snapshot", async (t) => {
  const contract = fromSnapshot(JSON.parse(readFileSync('example/contract.json', 'utf8')))
  const baseUrl = await startBookshop(t, 'fastify')
  const api = createClient(contract.api, {
    baseUrl,
    checkResponses: true,
    use: [bearerToken({ get: () => 'demo-token' })],
  })
  const feed = await api.books.feed()
  const { body: book } = await api.books.add({
    body: { title: 'Kim', author: 'Kipling', year: 1901, tags: ['spies'] },
  })
  t.type(book.addedAt, Date)
  for await (const added of feed.body) if (t.strictSame(added, book)) break
  t.strictSame((await api.books.list({ query: { tags: ['spies'] } })).body, [book])
  const params = { id: book.id }
  const image = new File(['ink'], 'a.png', { type: 'image/png' })
  t.equal((await api.covers.save({ params, body: { image } })).body.cover.version, 1)
  t.equal(href(contract.pages.book, { params }), `/books/${book.id}`)
})
