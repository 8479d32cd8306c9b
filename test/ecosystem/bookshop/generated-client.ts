// Compiled beside the `paths.ts` that openapi-typescript makes from the bookshop's document.
import createClient from 'openapi-fetch'
import type { paths } from './paths.js'

export async function callBookshop(baseUrl: string) {
  const api = createClient<paths>({ baseUrl, headers: { authorization: 'Bearer demo-token' } })
  const added = await api.POST('/api/books', {
    body: { title: 'Kim', author: 'Rudyard Kipling', year: 1901, tags: ['a, b', 'spies & maps'] },
  })
  const params = { path: { id: added.data!.id satisfies number } }
  const listed = await api.GET('/api/books', {
    params: { query: { tags: ['a, b', 'spies & maps'] } },
  })
  const invalid = await api.POST('/api/books', {
    body: { title: '', author: 'Nobody', year: 1901 },
  })

  const form = new FormData()
  form.set('image', new File(['pixels'], 'kim.png', { type: 'image/png' }))
  const covered = await api.PUT('/api/books/{id}/cover', {
    params,
    body: { description: 'A gun' },
    bodySerializer(body) {
      form.set('description', body!.description!)
      return form
    },
  })
  const image = await api.GET('/api/books/{id}/cover', { params, parseAs: 'text' })
  const removed = await api.DELETE('/api/books/{id}', { params })
  const gone = await api.GET('/api/books/{id}', { params })

  return {
    added: [
      added.response.status,
      added.data!.year satisfies number,
      typeof (added.data!.addedAt satisfies string),
    ],
    listed: listed.data!.map((book) => book.title satisfies string),
    invalid: invalid.error!.issues.map((issue) => [issue.in satisfies string, ...issue.path]),
    cover: [covered.data!.cover, image.data],
    removed: removed.response.status,
    gone: [gone.response.status, gone.error!.message satisfies string],
  }
}

export async function misuse(api: ReturnType<typeof createClient<paths>>) {
  // @ts-expect-error: no such path
  await api.GET('/api/dogs')
  // @ts-expect-error: id is a number
  await api.GET('/api/books/{id}', { params: { path: { id: 'seven' } } })
  // @ts-expect-error: author is required
  await api.POST('/api/books', { body: { title: 'Kim', year: 1901 } })
  // @ts-expect-error: a book has no price
  ;(await api.GET('/api/books')).data![0].price
}
