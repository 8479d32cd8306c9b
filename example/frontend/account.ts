import { href, RouteError } from 'route-contract'
import { contract } from '../contract.js'
import { api } from './api.js'
import { h } from './dom.js'
import { nav } from './navigation.js'

const { signInForm, signOut } = contract.site

/** The name of the bookseller who is signed in. A session that has ended is a 401, and nobody. */
export const seller: Promise<string | undefined> = api.me().then(
  ({ body }) => body.name,
  (error) => {
    if (!(error instanceof RouteError && error.code === 'UNAUTHORIZED')) console.error(error)
    return undefined
  },
)

const here = (): { next: string } => ({ next: nav.getCurrentRoute().path })

export const signInLink = (words: string): HTMLElement =>
  h('a', { href: href(signInForm, { query: here() }) }, words)

/** What the header shows: a way in, or a way out. */
export async function accountControl(): Promise<HTMLElement> {
  const name = await seller
  if (!name) return signInLink('Sign in')
  const action = href(signOut, { query: here() })
  return h('form', { method: 'post', action }, h('button', {}, `Sign out ${name}`))
}
