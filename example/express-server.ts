import { createServer, STATUS_CODES } from 'node:http'
import express from 'express'
import { href } from 'route-contract'
import { expressContract, type ExpressOptions } from 'route-contract/express'
import { contract } from './contract.js'
import { sellerOf, SIGNED_OUT, signIn } from './server/accounts.js'
import { askToSignIn } from './server/ask-to-sign-in.js'
import { assets } from './server/assets.js'
import { listen } from './server/listen.js'
import { openApiDocument } from './server/openapi.js'
import {
  appPage,
  coverPage,
  docsPage,
  errorPage,
  problemPage,
  signInPage,
  wantsPage,
} from './server/pages.js'
import { createShelf } from './server/shelf.js'
import { wayBack } from './server/way-back.js'

const NO_BOOK = { message: 'There is no such book.' }

/** A browser gets a page, and a program the same JSON as it would without this option. */
const onInvalid: ExpressOptions['onInvalid'] = (
  { status = 400, code, message, issues },
  req,
  res,
) =>
  wantsPage(req.headers)
    ? res.status(status).send(errorPage(req.method, message))
    : res
        .status(status)
        .json({ statusCode: status, code, error: STATUS_CODES[status], message, issues })

const shelf = createShelf()
const app = express()

app.use(
  expressContract(
    contract,
    {
      pages: (_req, res) => res.type('html').send(appPage),

      site: {
        oldBook: ({ params }, res) => res.redirectTo(contract.pages.book, { params }, 301),
        coverForm: ({ params }, res) => {
          const book = shelf.get(params.id)
          return book
            ? res.send(coverPage(book))
            : res.status(404).send(problemPage(NO_BOOK.message))
        },
        saveCover: ({ params, body }, res) =>
          shelf.setCover(params.id, body)
            ? res.redirectTo(contract.site.coverForm, { params })
            : res.status(404).send(problemPage(NO_BOOK.message)),
        signInForm: ({ query }, res) => res.send(signInPage(query.next)),
        signIn: ({ query, body }, res) => {
          const cookie = signIn(body)
          return cookie
            ? res.set('set-cookie', cookie).redirectTo(...wayBack(query.next))
            : res.status(403).send(signInPage(query.next, 'The name or the password is wrong.'))
        },
        signOut: ({ query }, res) =>
          res.set('set-cookie', SIGNED_OUT).redirectTo(...wayBack(query.next)),
        docs: (_req, res) => res.send(docsPage),
        openApi: (_req, res) => res.json(openApiDocument),
        asset: ({ params }, res) => {
          const asset = assets.get(params.name)
          return asset ? res.type(asset.type).send(asset.bytes) : res.status(404).send()
        },
      },

      api: {
        books: {
          list: ({ query }, res) => res.json(shelf.list(query.tags)),
          show: ({ params }, res) => {
            const book = shelf.get(params.id)
            return book ? res.json(book) : res.status(404).json(NO_BOOK)
          },
          add: ({ body }, res) => res.status(201).json(shelf.add(body)),
          remove: ({ params }, res) =>
            shelf.remove(params.id) ? res.status(204).send() : res.status(404).json(NO_BOOK),
          feed: (_req, res) => res.send(shelf.follow()),
        },
        covers: {
          show: ({ params }, res) => {
            const image = shelf.imageOf(params.id)
            return image
              ? res.type(image.type).send(image)
              : res.status(404).json({ message: 'There is no such cover.' })
          },
          save: ({ params, body }, res) => {
            const book = shelf.setCover(params.id, body)
            return book ? res.json(book) : res.status(404).json(NO_BOOK)
          },
        },
        me: ({ security }, res) => res.json({ name: security.seller?.name }),
        tags: (_req, res) => res.json(shelf.tags()),
      },
    },
    { security: { seller: sellerOf }, mapError: askToSignIn, onInvalid, respell: 'redirect' },
  ),
)

// An ordinary Express route, outside the contract, that redirects into it.
app.get('/find', (req, res) => {
  const book = typeof req.query.title === 'string' && shelf.findByTitle(req.query.title)
  res.redirect(
    book ? href(contract.pages.book, { params: { id: book.id } }) : href(contract.pages.books),
  )
})

app.use(({ headers }, res) =>
  res.status(404).send(wantsPage(headers) ? appPage : { message: 'There is no such route.' }),
)

await listen(createServer(app), 'Express')
