import { EventEmitter, on } from 'node:events'
import type { Book, CoverFields, NewBook } from '../contract.js'

const STOCK: NewBook[] = [
  {
    title: 'Frankenstein',
    author: 'Mary Shelley',
    year: 1818,
    tags: ['gothic', 'science fiction'],
  },
  { title: 'Pride and Prejudice', author: 'Jane Austen', year: 1813, tags: ['romance', 'satire'] },
  {
    title: 'The Time Machine',
    author: 'H. G. Wells',
    year: 1895,
    tags: ['science fiction', 'adventure'],
  },
  { title: 'Jane Eyre', author: 'Charlotte Brontë', year: 1847, tags: ['gothic', 'romance'] },
  {
    title: 'Don Quixote',
    author: 'Miguel de Cervantes',
    year: 1605,
    tags: ['adventure', 'satire'],
  },
  { title: 'I Am a Cat', author: 'Natsume Sōseki', year: 1906, tags: ['satire'] },
]

export type Shelf = ReturnType<typeof createShelf>

/** The shop's books, in memory. It knows nothing of HTTP, so both servers share it. */
export function createShelf() {
  const books = new Map<number, Book>()
  const images = new Map<number, File>()
  const news = new EventEmitter().setMaxListeners(0)
  let lastId = 0

  const shelf = {
    list: (tags: string[] = []) =>
      [...books.values()].filter((book) => tags.every((tag) => book.tags.includes(tag))),
    tags: () => [...new Set([...books.values()].flatMap((book) => book.tags))].sort(),
    get: (id: number) => books.get(id),
    findByTitle: (words: string) =>
      [...books.values()].find((book) => book.title.toLowerCase().includes(words.toLowerCase())),
    imageOf: (id: number) => images.get(id),

    add(details: NewBook): Book {
      const book = { ...details, id: ++lastId, addedAt: new Date() }
      books.set(book.id, book)
      news.emit('added', book)
      return book
    },

    remove(id: number): boolean {
      images.delete(id)
      return books.delete(id)
    },

    setCover(id: number, { image, description }: CoverFields): Book | undefined {
      const book = books.get(id)
      if (!book) return
      if (image) images.set(id, image)
      book.cover = { version: (book.cover?.version ?? 0) + (image ? 1 : 0), description }
      return book
    },

    /**
     * Each book that is added from now on. A generator would not notice that its reader has left
     * until the next one.
     */
    follow(): AsyncIterable<Book> {
      const added = on(news, 'added')
      return {
        [Symbol.asyncIterator]: () => ({
          next: () => added.next().then((step) => (step.done ? step : { value: step.value[0] })),
          return: () => added.return!().then(() => ({ done: true, value: undefined })),
        }),
      }
    },
  }

  STOCK.forEach(shelf.add)
  return shelf
}
