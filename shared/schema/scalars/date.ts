export const DATE_EXPECTED =
  'must be a real date (2026-03-04) or a date and time with a zone (2026-03-04T10:00:00Z)'

const ISO =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[Tt ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,3})\d*)?)?(?:[Zz]|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?))?$/

/**
 * Parses an ISO 8601 date, or a date and time with a zone. `Date`'s own parser would guess a zone,
 * and turn 30 February into March, or on Hermes a thirteenth month into January.
 */
export function parseDate(text: string): Date | undefined {
  const found = ISO.exec(text)
  if (!found) return undefined
  const [
    ,
    year,
    month,
    day,
    hour = 0,
    minute = 0,
    second = 0,
    fraction = '',
    sign,
    zoneHour = 0,
    zoneMinute = 0,
  ] = found
  const date = new Date(0)
  const midnight = date.setUTCFullYear(+year, +month - 1, +day)
  if (date.getUTCMonth() !== +month - 1) return undefined
  const zone = (+zoneHour * 60 + +zoneMinute) * (sign === '-' ? -1 : 1)
  const seconds = (+hour * 60 + +minute - zone) * 60 + +second
  return isNaN(date.setTime(midnight + seconds * 1000 + +fraction.padEnd(3, '0')))
    ? undefined
    : date
}

/** Parses a date and time with no zone, in the local one. */
export function parseLocalDate(text: string): Date | undefined {
  const clock = parseDate(`${text}Z`)
  // Every engine parses this one format alike.
  return clock && new Date(clock.toISOString().slice(0, -1))
}

export const formatDate = (date: Date): string => date.toISOString()

/**
 * Whether text starts as `formatDate` writes it, or is a date alone. Only such text is taken for a
 * date where a string would do too.
 */
export const looksLikeDate = (text: string): boolean => /^[+-]?\d{4,6}-\d\d-\d\d(T|$)/i.test(text)

/** Whether text is meant as a date, valid or not. */
export const startsWithDate = (text: string): boolean => /^[+-]?\d{4,6}-\d\d-\d\d/.test(text)
