import { href } from 'route-contract'
import { contract, COVER_TYPES } from '../../contract.js'
import { seller, signInLink } from '../account.js'
import { api } from '../api.js'
import { coverOf } from '../book-card.js'
import { h } from '../dom.js'
import { field, form } from '../form.js'
import { nav } from '../navigation.js'
import { problemScreen } from './problem.js'

export async function bookScreen(id: number, signal: AbortSignal): Promise<Node[]> {
  const params = { id }
  const result = await api.books.show({ params, signal })
  if (result.status === 404) {
    return problemScreen(
      'No such book',
      `Book ${id} is not on the shelf. It may have been removed.`,
    )
  }
  const book = result.body
  let cover = coverOf(book)

  async function saveCover(data: FormData): Promise<void> {
    const image = data.get('image') as File
    const saved = await api.covers.save({
      params,
      body: { image: image.name ? image : undefined, description: String(data.get('description')) },
    })
    if (!saved.ok) throw new Error(saved.body.message)
    cover.replaceWith((cover = coverOf(saved.body)))
  }

  async function remove(): Promise<void> {
    await api.books.remove({ params })
    if (!signal.aborted) nav.popTo('Books')
  }

  const tags = book.tags.map((tag) =>
    h('a', { href: href(contract.pages.books, { query: { tags: [tag] } }) }, tag),
  )
  const coverFields = [
    field(
      'Image',
      'image',
      { type: 'file', accept: COVER_TYPES.join() },
      'PNG, JPEG or WebP, up to 500 kB',
    ),
    field('Description', 'description', { value: book.cover?.description ?? '' }),
  ]
  const tools = [
    h(
      'details',
      {},
      h('summary', {}, 'Change the cover'),
      form(coverFields, 'Save cover', saveCover),
      h(
        'p',
        {},
        h(
          'a',
          { href: href(contract.site.coverForm, { params }) },
          'The same as a plain HTML form',
        ),
      ),
    ),
    Object.assign(form([], 'Remove this book', remove), { className: 'quiet' }),
  ]
  const details = h(
    'div',
    {},
    h('h1', {}, book.title),
    h('p', { className: 'byline' }, `${book.author}, ${book.year}`),
    h('p', { className: 'tags' }, ...tags),
    h(
      'p',
      {},
      `On the shelf since ${book.addedAt.toLocaleDateString('en', { dateStyle: 'long' })}.`,
    ),
    ...((await seller) ? tools : [h('p', {}, signInLink('Sign in to change or remove it'))]),
  )
  return [
    h('button', { className: 'back', onclick: () => nav.pop() }, 'Back'),
    h('article', { className: 'book' }, cover, details),
  ]
}
