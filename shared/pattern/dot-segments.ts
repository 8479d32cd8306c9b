export const DOTS_MESSAGE = 'cannot be "." or ".."'

/**
 * Whether a param is, or a wildcard holds, a segment that every client resolves away, even when it
 * is encoded.
 */
export const hasDots = (text: string, wildcard: boolean): boolean =>
  wildcard ? /(^|\/)\.\.?(\/|$)/.test(text) : text === '.' || text === '..'
