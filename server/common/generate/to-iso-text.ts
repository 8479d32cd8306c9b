const padded = (digits: number): string[] =>
  Array.from({ length: 10 ** digits }, (_, number) => `${number}`.padStart(digits, '0'))

const [TWO_DIGITS, THREE_DIGITS] = [padded(2), padded(3)]

/** What `toISOString` gives. V8's own goes through `printf`, and takes several times as long. */
export function toIsoText(date: Date): string {
  const year = date.getUTCFullYear()
  if (!(year >= 1000 && year <= 9999)) return date.toISOString()
  const day = `${year}-${TWO_DIGITS[date.getUTCMonth() + 1]}-${TWO_DIGITS[date.getUTCDate()]}`
  const minute = `${TWO_DIGITS[date.getUTCHours()]}:${TWO_DIGITS[date.getUTCMinutes()]}`
  return `${day}T${minute}:${TWO_DIGITS[date.getUTCSeconds()]}.${THREE_DIGITS[date.getUTCMilliseconds()]}Z`
}
