import type { Segment } from '../../shared/pattern/parse-pattern.js'

export const isMixed = ({ names, texts }: Segment): boolean =>
  names.length > 0 && texts.join('') !== ''

const escapeColons = (text: string): string => text.replaceAll(':', '::')

/**
 * Converts a variant's pattern for Fastify's router. That router splits a mixed segment by
 * different rules, so the segment becomes one param, named to resemble the original.
 */
export const toFastifyUrl = (segments: Segment[]): string =>
  segments
    .map((segment) => {
      const { texts, names, mark } = segment
      if (mark === '*') return '/*'
      if (!names.length) return `/${escapeColons(texts[0])}`
      // The router would not match a reserved character in its escaped form.
      const lead = /^[\w.~-]*$/.test(texts[0]) ? texts[0] : ''
      const rest = names.map((name, index) => `:${name}${escapeColons(texts[index + 1])}`).join('')
      const name = lead === texts[0] ? rest.slice(1) : texts[0] + rest
      return `/${lead}:${name.replace(/^:|[^\w:@]/g, '_')}`
    })
    .join('')

/** Converts a Fastify prefix to a pattern: removes regular expressions, and keeps the text. */
export const toPattern = (prefix: string): string =>
  prefix.replace(/(:\w+)\((?:[^()]|\([^()]*\))*\)/g, '$1').replace(/\/$/, '')
