// The bookshop's frontend, with a mock in place of its API.
import { createAdaptorServer } from '@hono/node-server'
import t from 'tap'
import { tsImport } from 'tsx/esm/api'
import { mockContract, sample } from 'route-contract/testing'
import { launchBrowser } from '../../support/browser.js'
import { listen } from '../../support/servers.js'

const load = (path) => tsImport(`../../../example/${path}.ts`, import.meta.url)
const browser = await launchBrowser(t)

async function browse(t) {
  const { contract } = await load('contract')
  const { assets } = await load('server/assets')
  const { appPage } = await load('server/pages')
  const mock = mockContract(contract, {
    pages: (_request, reply) => reply.type('text/html').send(appPage),
    site: {
      asset: ({ params }, reply) =>
        reply.type(assets.get(params.name).type).send(assets.get(params.name).bytes),
    },
  })
  const { baseUrl } = await listen(
    t,
    createAdaptorServer({ fetch: mock, overrideGlobalObjects: false }),
  )
  const page = await browser.newPage({ baseURL: baseUrl })
  const faults = []
  page.on('pageerror', (error) => faults.push(error.message))
  page.on('response', (response) => response.ok() || faults.push(response.url()))

  await page.goto('/')
  await page.getByRole('heading', { name: 'On the shelf' }).waitFor()
  t.same(
    await page.locator('.shelf h2').allTextContents(),
    sample(contract.api.books.list, 200).map(({ title }) => title),
  )
  await page.locator('.shelf a').first().click()
  await page.locator('article.book').waitFor()
  t.equal(await page.locator('h1').textContent(), sample(contract.api.books.show, 200).title)
  t.equal(
    await page
      .locator('article img')
      .evaluate((image) => image.decode().then(() => image.naturalWidth)),
    1,
  )
  await page.getByRole('button', { name: 'Remove this book' }).click()
  await page.getByRole('heading', { name: 'On the shelf' }).waitFor()
  t.same(faults, [])
}

if (browser) t.test('the shelf, a book and its removal', browse)
