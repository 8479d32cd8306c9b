export const DOTS_MESSAGE = 'cannot be "." or ".."'

/**
 * Whether a param is, or a wildcard contains, a `.` or `..` segment. Every client normalizes those
 * away, even when they are percent-encoded.
 */
export const hasDots = (text: string, wildcard: boolean): boolean =>
  wildcard ? /(^|\/)\.\.?(\/|$)/.test(text) : text === '.' || text === '..'
