/** Parsing digits takes more than linear time, so a server limits them. */
export const MOST_DIGITS = 1000

export const DIGITS_EXPECTED = 'must be a string of decimal digits (1000 at most)'

export const isDigits = (text: string): boolean => /^-?\d+$/.test(text)

/** Parses decimal digits, up to a limit. A template literal formats them. */
export const parseBigInt = (text: string, mostDigits = MOST_DIGITS): bigint | undefined =>
  isDigits(text) && text.replace('-', '').length <= mostDigits ? BigInt(text) : undefined
