import { seller, signInLink } from '../account.js'
import { api } from '../api.js'
import { h } from '../dom.js'
import { field, form } from '../form.js'
import { nav } from '../navigation.js'

export async function addScreen(signal: AbortSignal): Promise<Node[]> {
  const heading = h('h1', {}, 'Add a book')
  if (!(await seller)) return [heading, h('p', {}, signInLink('Sign in to add a book'))]

  const fields = [
    field('Title', 'title'),
    field('Author', 'author'),
    field('Year', 'year', { type: 'number' }),
    field('Tags', 'tags', {}, 'up to five, with commas between'),
  ]

  async function add(data: FormData): Promise<void> {
    const text = (name: string): string => String(data.get(name)).trim()
    const tags = text('tags')
      .split(',')
      .map((tag) => tag.trim())
      .filter(Boolean)
    const { body: book } = await api.books.add({
      body: { title: text('title'), author: text('author'), year: Number(text('year')), tags },
    })
    if (!signal.aborted) nav.navigate('Book', { id: book.id })
  }

  return [heading, form(fields, 'Add to the shelf', add)]
}
