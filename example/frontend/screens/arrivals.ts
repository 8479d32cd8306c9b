import type { Book } from '../../contract.js'
import { api } from '../api.js'
import { bookCard } from '../book-card.js'
import { h } from '../dom.js'

const SHOWN = 6

export async function arrivalsScreen(signal: AbortSignal): Promise<Node[]> {
  // The feed opens first, so that no book falls between it and the list.
  const feed = await api.books.feed({ signal })
  const { body: books } = await api.books.list({ signal })

  const status = h(
    'p',
    { className: 'byline', role: 'status' },
    'Live. Add a book in another window and it appears here.',
  )
  const list = h('ul', { className: 'shelf' })
  const show = (book: Book): void => {
    list.prepend(bookCard(book))
    list.children[SHOWN]?.remove()
  }
  books.slice(-SHOWN).forEach(show)

  async function follow(): Promise<void> {
    for await (const book of feed.body) {
      if (books.some(({ id }) => id === book.id)) continue
      show(book)
      status.textContent = `Just added: ${book.title}`
    }
  }

  const stopped = (): void =>
    void (status.textContent = 'The feed has stopped. Reload the page to try again.')
  follow().then(stopped, stopped)
  return [h('h1', {}, 'New arrivals'), status, list]
}
