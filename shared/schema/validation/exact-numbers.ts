export const UNSAFE_INTEGER = 'is too large to be read exactly (past 2^53)'

/** Reading digits takes more than linear time, hence a limit. */
export const MOST_DIGITS = 1000
export const DIGITS = /^-?\d{1,1000}$/
export const DIGITS_EXPECTED = 'must be a string of decimal digits (1000 at most)'
