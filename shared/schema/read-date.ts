export const DATE_EXPECTED =
  'must be a real date (2026-03-04) or a date and time with a zone (2026-03-04T10:00:00Z)'

const ISO =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[Tt ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:[.,](\d+))?)?(?:[Zz]|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?))?$/

/**
 * The instant that ISO 8601 text names. `Date` alone would guess a zone, and turn 30 February into
 * March.
 */
export function readDate(text: string): Date | undefined {
  const found = ISO.exec(text)
  if (!found) return
  const [
    ,
    year,
    month,
    day,
    hour = '00',
    minute = '00',
    second = '00',
    fraction = '',
    sign,
    zoneHour,
    zoneMinute = '00',
  ] = found
  if (new Date(`${year}-${month}-${day}`).getUTCDate() !== +day) return
  const zone = sign ? `${sign}${zoneHour}:${zoneMinute}` : 'Z'
  const date = new Date(
    `${year}-${month}-${day}T${hour}:${minute}:${second}.${fraction.padEnd(3, '0').slice(0, 3)}${zone}`,
  )
  return isNaN(+date) ? undefined : date
}
