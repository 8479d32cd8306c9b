import { parse as parseCookies } from 'cookie'
import type { BasicCredential, Scheme } from '../../shared/contract/security.js'
import type { HeaderMap } from './header-map.js'

/** Marks a credential that is present, but empty or in the wrong format for its scheme. */
export const MALFORMED = Symbol('malformed')

type ParsedCredential = string | BasicCredential | typeof MALFORMED | undefined

/**
 * The text after the scheme name in `Authorization`. The name is case-insensitive (RFC 9110, 11.1).
 */
function afterSchemeName(headers: HeaderMap, name: string): string | undefined {
  if (headers.authorization === undefined) return undefined
  const text = `${headers.authorization}`.trim()
  const [given] = text.split(/[ \t]/, 1)
  return !text || given.toLowerCase() === name.toLowerCase()
    ? text.slice(given.length).trim()
    : undefined
}

/** RFC 7617 specifies UTF-8, but older clients use Latin-1. */
function decodeBase64(base64: string): string {
  const latin1 = atob(base64)
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(
      Uint8Array.from(latin1, (character) => character.charCodeAt(0)),
    )
  } catch {
    return latin1
  }
}

function readBasic(text: string): ParsedCredential {
  if (!/^([a-z\d+/]{4})*([a-z\d+/]{2}(==)?|[a-z\d+/]{3}=?)?$/i.test(text)) return MALFORMED
  const pair = decodeBase64(text)
  const at = pair.indexOf(':')
  return at < 0 || pair === ':'
    ? MALFORMED
    : { username: pair.slice(0, at), password: pair.slice(at + 1) }
}

function textFor(scheme: Scheme, headers: HeaderMap): string | undefined {
  if (scheme.type === 'bearer') return afterSchemeName(headers, scheme.scheme)
  if (scheme.type === 'basic') return afterSchemeName(headers, 'Basic')
  if (scheme.cookie) return parseCookies([headers.cookie ?? []].flat().join('; '))[scheme.cookie]
  const name = scheme.header!.toLowerCase()
  return Object.hasOwn(headers, name) ? headers[name]?.toString().trim() : undefined
}

/** The credential that a request has for a scheme; `undefined` if it has none. */
export function credentialFor(scheme: Scheme, headers: HeaderMap): ParsedCredential {
  const text = textFor(scheme, headers)
  if (text === undefined) return undefined
  if (scheme.type === 'basic') return readBasic(text)
  return text === '' || (scheme.type === 'bearer' && /\s/.test(text)) ? MALFORMED : text
}

/** Whether `Authorization` is present, but is not a scheme name followed by a credential. */
export const lacksSchemeName = ({ authorization }: HeaderMap): boolean =>
  authorization !== undefined && !/^[\w.+-]+[ \t]+\S/.test(`${authorization}`.trim())
