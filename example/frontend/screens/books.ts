import { href } from 'route-contract'
import { contract } from '../../contract.js'
import { api } from '../api.js'
import { bookCard } from '../book-card.js'
import { h } from '../dom.js'

export async function booksScreen(chosen: string[], signal: AbortSignal): Promise<Node[]> {
  const [books, known] = await Promise.all([
    api.books.list({ query: { tags: chosen.length ? chosen : undefined }, signal }),
    api.tags({ signal }),
  ])

  function filter(label: string, tags: string[], current: boolean): HTMLElement {
    const target = href(contract.pages.books, { query: { tags: tags.length ? tags : undefined } })
    return h('a', { href: target, ariaCurrent: current ? 'true' : null }, label)
  }
  const toggle = (tag: string): HTMLElement =>
    chosen.includes(tag)
      ? filter(
          tag,
          chosen.filter((other) => other !== tag),
          true,
        )
      : filter(tag, [...chosen, tag], false)

  return [
    h('h1', {}, 'On the shelf'),
    h(
      'nav',
      { className: 'tags', ariaLabel: 'Filter by tag' },
      filter('All', [], !chosen.length),
      ...[...new Set([...known.body, ...chosen])].map(toggle),
    ),
    books.body.length
      ? h('ul', { className: 'shelf' }, ...books.body.map(bookCard))
      : h('p', {}, chosen.length ? 'No book has all of these tags.' : 'The shelf is empty.'),
  ]
}
