// A JSON Schema pattern has no flags, so what they do is written into the pattern itself.

import type { Pattern } from '../../shared/schema/shapes.js'

/** An escape, a class, the opening of a named group, or one character. */
const TOKEN =
  /\\(?:[pPu]\{[^}]*\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c[A-Za-z]|k<[^>]*>|[^])|\[(?:\\[^]|[^\]\\])*\]|\(\?<[^=!][^>]*>|[^]/gu

const NOT_LINE_END = '[^\\n\\r\\u2028\\u2029]'

/** Adlam is the last script that has case. */
const LAST_CASED = 0x1e943

let casedLetters: string[] | undefined

function listCasedLetters(): string[] {
  const letters: string[] = []
  for (let code = 0; code <= LAST_CASED; code++) {
    const letter = String.fromCodePoint(code)
    if (/\p{Changes_When_Casemapped}/u.test(letter)) letters.push(letter)
  }
  return letters
}

/** Some letters in order as the inside of a class, with each run of three or more as a range. */
function toRanges(letters: string[]): string {
  const runs: string[][] = []
  for (const letter of letters) {
    const run = runs.at(-1)
    if (run?.at(-1)!.codePointAt(0) === letter.codePointAt(0)! - 1) run.push(letter)
    else runs.push([letter])
  }
  return runs.map((run) => (run.length > 2 ? `${run[0]}-${run.at(-1)}` : run.join(''))).join('')
}

/** Widens a token to the letters that it matches when case is ignored. The engine says which. */
function inAnyCase(token: string, unicodeFlag: string): string {
  if (!/^(\[|\\[^bB]|\p{Changes_When_Casemapped})/u.test(token)) return token
  const [exact, loose] = ['', 'i'].map((flag) => RegExp(`^${token}$`, unicodeFlag + flag))
  const isNegated = token.startsWith('[^')
  const added = (casedLetters ??= listCasedLetters()).filter(
    (letter) => loose.test(letter) !== isNegated && exact.test(letter) === isNegated,
  )
  if (!added.length) return token
  // A hyphen at the end of a class would make a range with what is added.
  const inside =
    token[0] === '[' ? token.slice(1, -1).replace(/(?<!\\)((?:\\\\)*)-$/, '$1\\-') : token
  return `[${inside}${toRanges(added)}]`
}

/**
 * A pattern that matches what a regular expression does; `undefined` if there is none, as for a
 * backreference that ignores case.
 */
export function toFlaglessPattern({ source, flags }: Pattern): string | undefined {
  const has = (flag: string): boolean => flags.includes(flag)
  const tokens = source.match(TOKEN) ?? []
  const hasSetSyntax = has('v') && tokens.some((token) => /^\[.*(\[|--|&&|\\q)/.test(token))
  if (hasSetSyntax || (has('i') && tokens.some((token) => /^\\([1-9]|k<)/.test(token)))) {
    return undefined
  }
  const rewritten = tokens.map((token) => {
    if (token === '.' && has('s')) return '[\\s\\S]'
    if (token === '^' && has('m')) return `(?<!${NOT_LINE_END})`
    if (token === '$' && has('m')) return `(?!${NOT_LINE_END})`
    return has('i') ? inAnyCase(token, has('u') || has('v') ? 'u' : '') : token
  })
  return has('y') ? `^(?:${rewritten.join('')})` : rewritten.join('')
}
