import { href } from 'route-contract'
import { contract, type Book } from '../contract.js'
import { api } from './api.js'
import { h } from './dom.js'

/** A book's uploaded cover, or else one made from its title. */
export function coverOf({ id, title, cover }: Book): HTMLElement {
  if (cover?.version) {
    return h('img', {
      className: 'cover',
      src: api.covers.show.href({ params: { id }, query: { version: cover.version } }),
      alt: cover.description,
    })
  }
  const made = h('div', { className: 'cover', ariaHidden: 'true' }, h('span', {}, title))
  made.style.setProperty('--hue', String((id * 67 + 85) % 360))
  return made
}

export function bookCard(book: Book): HTMLElement {
  const link = h(
    'a',
    { href: href(contract.pages.book, { params: { id: book.id } }) },
    coverOf(book),
    h('h2', {}, book.title),
  )
  return h('li', {}, link, h('p', {}, book.author))
}
