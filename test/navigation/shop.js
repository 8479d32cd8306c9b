import { Type } from '@sinclair/typebox'
import { defineContract, route, withDefault } from 'route-contract'
import { drawer, stack, tabs } from 'route-contract/linking'
import { createNavigator, memoryHistory } from 'route-contract/navigator'

const ById = Type.Object({ id: Type.Integer({ minimum: 1 }) })
const Letters = Type.Transform(Type.String())
  .Decode((text) => new Set(text))
  .Encode((letters) => [...letters].join(''))

export const contract = defineContract({
  home: '/',
  books: route.get('/books', {
    query: Type.Object({
      tags: Type.Optional(Type.Array(Type.String())),
      page: withDefault(Type.Integer(), 1),
    }),
  }),
  book: route.get('/books/:id', { params: ById }),
  edit: route.get('/books/:id/edit', { params: ById }),
  report: route.get('/reports/:day/:serial', {
    params: Type.Object({ day: Type.Date(), serial: Type.BigInt() }),
    query: Type.Object({
      counts: Type.Optional(Type.Array(Type.Integer())),
      letters: Type.Optional(Letters),
    }),
  }),
  user: '/users/:name',
  me: '/users/me',
  file: '/files/*path',
  account: '/account',
  settings: '/settings',
  signIn: '/sign-in',
  missing: '/missing',
  addBook: route.post('/books'),
})

export const report = {
  day: new Date('2026-03-04T05:06:07.008Z'),
  serial: 2n ** 70n,
  counts: [3],
  letters: new Set('ab'),
}

export const shopScreens = (session = {}) =>
  stack({
    Main: tabs({
      Home: contract.home,
      Library: stack({
        Books: { route: contract.books, options: { title: 'Books' } },
        Book: {
          route: contract.book,
          options: ({ route: { params } }) => ({ title: `Book ${params.id}` }),
        },
        Edit: contract.edit,
        Report: contract.report,
      }),
      Private: {
        screen: drawer({ Account: contract.account, Settings: contract.settings }),
        if: () => session.user,
      },
    }),
    User: contract.user,
    File: contract.file,
    SignIn: { route: contract.signIn, if: () => !session.user },
    Missing: contract.missing,
  })

/** A navigator at a URL, with what it reported. */
export function openShop(
  url = '/',
  { session = {}, screens = shopScreens(session), history = memoryHistory(url), ...options } = {},
) {
  const errors = []
  const unhandled = []
  const nav = createNavigator(screens, {
    history,
    onError: (error) => errors.push(error),
    onUnhandledAction: (action) => unhandled.push(action.type),
    ...options,
  })
  return { nav, history, session, errors, unhandled }
}

/** A state in one line: each stack's routes, and the focused one of any other navigator. */
export function sketch(state) {
  const routes =
    state.type === 'tab' || state.type === 'drawer' ? [state.routes[state.index]] : state.routes
  return routes
    .map(({ name, params, state: inner }) =>
      inner ? `${name}(${sketch(inner)})` : name + (params?.id ?? ''),
    )
    .join(' ')
}
