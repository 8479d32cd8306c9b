// The page's components, in real React in Chromium.
import { build } from 'esbuild'
import Fastify from 'fastify'
import t from 'tap'
import { failure } from 'route-contract'
import { fastifyContract } from 'route-contract/fastify'
import { launchBrowser } from '../support/browser.js'
import { loadSamples } from '../support/load-samples.js'
import { listen } from '../support/servers.js'

const MAIN = `
  import { QueryClient, QueryClientProvider } from '@tanstack/react-query'
  import { createRoot } from 'react-dom/client'
  import { Shelf, Title } from './shelf.js'
  createRoot(document.querySelector('main')).render(
    <QueryClientProvider client={new QueryClient()}><Title id={3} /><Shelf /></QueryClientProvider>,
  )`

async function browse(t) {
  const load = await loadSamples(t, 'docs/query.md')
  const { contract } = await load('queries.js')
  const stdin = { contents: MAIN, loader: 'jsx', resolveDir: load.folder }
  const { outputFiles } = await build({ stdin, bundle: true, jsx: 'automatic', write: false })
  const books = ['Emma', 'Nana'].map((title, index) => ({
    id: index + 1,
    title,
    added: new Date(),
  }))
  const handlers = {
    list: ({ query: { page } }) => ({ books: [books[page - 1]], next: books[page] && page + 1 }),
    show: ({ params }) => books[params.id - 1] ?? failure(contract, 404, { reason: 'Not yet' }),
    add: ({ body }) => books[books.push({ ...body, id: 3, added: new Date() }) - 1],
  }
  const app = Fastify()
    .register(fastifyContract(contract, { books: handlers }))
    .get('/', (_request, reply) => reply.type('text/html').send('<main></main>'))
  const page = await browser.newPage()
  await page.goto((await listen(t, app)).baseUrl)
  await page.addScriptTag({ content: outputFiles[0].text })

  t.equal(await page.getByRole('alert').textContent(), 'Not yet')
  await page.getByText('More').click()
  await page.getByText('Nana').waitFor()
  await page.getByText('Add').click()
  await page.getByRole('heading', { name: 'Kim' }).waitFor()
  await page.getByText('More').click()
  await page.locator('li', { hasText: 'Kim' }).waitFor()
  t.same(await page.locator('li').allTextContents(), ['Emma', 'Nana', 'Kim'])
}

const browser = await launchBrowser(t)
if (browser) t.test('pages, a typed 404, and a mutation that invalidates', browse)
