import { randomUUID } from 'node:crypto'
import type { Seller } from '../contract.js'

/**
 * The one account, which the sign-in page shows. A real shop would keep hashes, and no fixed token.
 */
export const DEMO = { name: 'demo', password: 'middlemarch', token: 'demo-token' }

const seller: Seller = { name: DEMO.name }
const sessions = new Map([[DEMO.token, seller]])

// `SameSite=Lax` keeps the cookie off another site's POST.
const toCookie = (value: string): string => `sid=${value}; Path=/; HttpOnly; SameSite=Lax`

export const sellerOf = (token: string): Seller | undefined => sessions.get(token)

/** Starts a session and gives its cookie, if the name and the password are right. */
export function signIn({ name, password }: { name: string; password: string }): string | undefined {
  if (name.trim() !== DEMO.name || password !== DEMO.password) return undefined
  const token = randomUUID()
  sessions.set(token, seller)
  return toCookie(token)
}

export const SIGNED_OUT = `${toCookie('')}; Max-Age=0`
