import { Link, useNavigation, type RouteProp } from '@react-navigation/native'
import type { ParamList } from 'route-contract/linking'
import { linking, type library } from './screens.js'

type Props<Name extends keyof ParamList<typeof library>> = {
  route: RouteProp<ParamList<typeof library>, Name>
}

const BOOKS = [
  { id: 1, title: 'Frankenstein', author: 'Mary Shelley', tags: ['gothic', 'science fiction'] },
  {
    id: 2,
    title: 'The Time Machine',
    author: 'H. G. Wells',
    tags: ['science fiction', 'adventure'],
  },
  { id: 3, title: 'Jane Eyre', author: 'Charlotte Brontë', tags: ['gothic', 'romance'] },
  { id: 4, title: 'Don Quixote', author: 'Miguel de Cervantes', tags: ['adventure', 'satire'] },
]

function BookList({ books }: { books: typeof BOOKS }) {
  return (
    <ul>
      {books.map(({ id, title }) => (
        <li key={id}>
          <Link {...linking.to('Book', { id })}>{title}</Link>
        </li>
      ))}
    </ul>
  )
}

export function Books({ route }: Props<'Books'>) {
  const tags = route.params?.tags ?? []
  return (
    <main>
      <h2>{tags.length ? `Tagged ${tags.join(' and ')}` : 'All books'}</h2>
      <BookList books={BOOKS.filter((book) => tags.every((tag) => book.tags.includes(tag)))} />
    </main>
  )
}

export function Book({ route }: Props<'Book'>) {
  const { id } = route.params
  const book = BOOKS.find((other) => other.id === id)
  if (!book) return <NotFound />
  return (
    <main>
      <h2>{book.title}</h2>
      <p>by {book.author}</p>
      <ul>
        {book.tags.map((tag) => (
          <li key={tag}>
            <Link {...linking.to('Books', { tags: [tag] })}>{tag}</Link>
          </li>
        ))}
      </ul>
      <Link {...linking.to('Book', { id: (id % BOOKS.length) + 1 })}>Next book</Link>
    </main>
  )
}

export function Arrivals() {
  return (
    <main>
      <h2>Just in</h2>
      <BookList books={BOOKS.slice(-2)} />
    </main>
  )
}

export function NotFound() {
  const navigation = useNavigation()
  return (
    <main>
      <h2>Nothing here</h2>
      <button
        onClick={() =>
          navigation.navigate(
            'Main',
            { screen: 'Library', params: { screen: 'Books' } },
            { pop: true },
          )
        }
      >
        See all books
      </button>
    </main>
  )
}
