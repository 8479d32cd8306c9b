import cors from 'cors'
import express, {
  type NextFunction,
  type Request,
  type RequestHandler,
  type Response,
} from 'express'
import helmet from 'helmet'
import type { RouteParams, RouteQuery } from 'route-contract'
import { expressContract, type ExpressHandler, type ExpressHandlers } from 'route-contract/express'
import { typeOf } from './same.js'
import { admin, contract, media, pages, type Book } from './shop.js'

declare const shelf: {
  get(id: number): Book | undefined
  add(book: Omit<Book, 'id'>): Book
  all(): readonly Book[]
  watch(): AsyncGenerator<Book>
}
declare const book: Book
declare const signedIn: RequestHandler
declare function logged(req: Request, res: Response, next: NextFunction): void
declare function ownsBook(
  req: Request<RouteParams<typeof contract.books.show>>,
  res: Response,
  next: NextFunction,
): void
declare function userOf(req: Request<unknown, unknown, unknown, unknown>): string
declare function pageOf(
  req: Request<{}, unknown, unknown, RouteQuery<typeof contract.books.list>>,
): number
declare function refuse(res: Response): void

const show: ExpressHandler<typeof contract.books.show> = (req, res) => {
  const found = shelf.get(req.params.id)
  if (found) res.json(found)
  else {
    res
      .status(404)
      .set('a', 'b')
      .json({ message: userOf(req) })
  }
}

const books = {
  list: {
    middleware: [cors(), helmet(), logged, signedIn, express.json()],
    handler: (req, res) => {
      typeOf(req.query).is<{ tags?: string[]; page: number }>(true)
      res.send(shelf.all().slice(pageOf(req)))
    },
  },
  show: {
    middleware: [
      signedIn,
      logged,
      ownsBook,
      (req, res, next) => {
        typeOf(req.params.id).is<number>(true)
        typeOf(req.body).is<unknown>(true)
        if (req.get('cookie')) next()
        else res.redirectTo(contract.home)
      },
    ],
    handler: show,
  },
  add: {
    middleware: signedIn,
    handler: (req, res) => {
      res.status(201).json(shelf.add(req.body))
    },
  },
  remove: async (req, res) => (req.params.id ? res.status(204).send() : refuse(res)),
} satisfies ExpressHandlers<typeof contract.books>

express().use(
  '/api',
  expressContract(contract, {
    home: (req, res) => res.redirectTo(contract.books.list),
    books: { middleware: [cors(), helmet(), signedIn], handlers: books },
    health: (req, res) => res.type('html').send('<p>'),
  }),
)

expressContract(admin, {
  middleware: (req, res, next) => next(typeOf(req.params.shop).is<number>(true)),
  handlers: {
    stock(req, res) {
      typeOf(req.params).is<{ shop: number; isbn: string }>(true)
      typeOf(req.headers['x-key']).is<string>(true)
      if (req.fresh) res.status(304).end()
      else if (req.params.shop) res.json({ count: 1, at: new Date() })
      else res.status(401).json({ message: 'No' })
    },
  },
})

expressContract(media, {
  signIn: (req, res) => res.sendStatus(req.body.remember ? 204 : 304),
  upload: (req) => typeOf(req.body).is<{ cover: File; back?: File; pages: File[] }>(true),
  note: (req, res) => res.send(req.body.trim()),
  blob: (req, res) => res.send(req.body.subarray(1)),
  feed: (req, res) => res.send(shelf.watch()),
  count: (req, res) => res.set('x-total', '1').json([book]),
})

type Show = ExpressHandler<typeof contract.books.show>
// @ts-expect-error Property 'bookId' does not exist
void (((req) => req.params.bookId) satisfies Show)
// @ts-expect-error Type 'undefined' is not assignable
void (((req, res) => res.json(shelf.get(req.params.id))) satisfies Show)
// @ts-expect-error Property 'tags' is missing
void (((req, res) => res.send({ id: 1, title: 'Emma' })) satisfies Show)
// @ts-expect-error Property 'message' is missing
void (((req, res) => res.status(404).json(book)) satisfies Show)
// @ts-expect-error Property 'message' is missing
void (((req, res) => res.status(404).set('a', 'b').cookie('a', 'b').json(book)) satisfies Show)
// @ts-expect-error Expected 1 arguments
void (((req, res) => res.status(404).json()) satisfies Show)
// @ts-expect-error is not assignable to parameter of type 'undefined'
void (((req, res) => res.status(418).json(book)) satisfies Show)

// @ts-expect-error Property 'remove' is missing
expressContract(contract.books, { list: books.list, show, add: books.add })
// @ts-expect-error 'extra' does not exist
expressContract(contract.books, { ...books, extra: () => {} })
// @ts-expect-error Property 'health' is missing
expressContract(contract, { home: () => {}, books })
// @ts-expect-error 'middlewares' does not exist
expressContract(contract.books, { ...books, show: { middlewares: [signedIn], handler: show } })
// @ts-expect-error is not assignable
expressContract(contract.books, { ...books, list: show })
// @ts-expect-error middleware' are incompatible
expressContract(contract.books, {
  ...books,
  remove: { middleware: ownsBook, handler: books.remove },
})

declare const res: Parameters<Show>[1]
res.redirectTo(contract.books.add, undefined, 307)
res.redirectTo(pages.send, { params: { id: 1 } }, 308)
// @ts-expect-error Expected 2-3 arguments
res.redirectTo(contract.books.show)
// @ts-expect-error Type 'string' is not assignable to type 'number'
res.redirectTo(contract.books.show, { params: { id: '7' } })
// @ts-expect-error 'extra' does not exist
res.redirectTo(contract.books.show, { params: { id: 7, extra: 1 } })
// @ts-expect-error Expected 3 arguments
res.redirectTo(contract.books.add)
// @ts-expect-error is not assignable to parameter of type '307 | 308'
res.redirectTo(contract.books.add, {}, 302)
// @ts-expect-error Property 'id' is missing
res.href(contract.books.show, { params: {} })
