import { accountControl } from './account.js'
import { followLink, history, nav } from './navigation.js'
import { addScreen } from './screens/add.js'
import { arrivalsScreen } from './screens/arrivals.js'
import { bookScreen } from './screens/book.js'
import { booksScreen } from './screens/books.js'
import { notFoundScreen, problemScreen } from './screens/problem.js'

const main = document.querySelector('main')!
let visit: AbortController | undefined

/** `signal` aborts when the visitor leaves the screen. */
async function currentScreen(signal: AbortSignal): Promise<Node[]> {
  const route = nav.getCurrentRoute()
  switch (route.name) {
    case 'Books':
      return booksScreen(route.params.tags ?? [], signal)
    case 'Book':
      return bookScreen(route.params.id, signal)
    case 'Arrivals':
      return arrivalsScreen(signal)
    case 'Add':
      return addScreen(signal)
    case 'NotFound':
      return notFoundScreen(route.path)
  }
}

async function render(): Promise<void> {
  const first = !visit
  visit?.abort()
  const { signal } = (visit = new AbortController())
  main.ariaBusy = 'true'
  const content = await currentScreen(signal).catch((error: Error) =>
    problemScreen('The shop cannot be reached', error.message),
  )
  const account = await accountControl()
  if (signal.aborted) return

  document.querySelector('#account')!.replaceChildren(account)
  main.replaceChildren(...content)
  main.ariaBusy = null
  for (const tab of document.querySelectorAll<HTMLElement>('[data-tab]')) {
    tab.ariaCurrent = nav.isFocused(tab.dataset.tab) ? 'true' : null
  }
  const heading = main.querySelector('h1')!
  document.title = `${heading.textContent} · The Bookshop`
  // No page has loaded, so the focus is what tells a screen reader about the new screen.
  heading.tabIndex = -1
  if (!first) heading.focus({ preventScroll: true })
  history.restoreScroll()
}

document.addEventListener('click', followLink)
nav.addListener('state', render)
await render()
