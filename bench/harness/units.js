const digits = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 3 })

/**
 * Writes a value in the largest of the units, each 1,000 times the one before, that leaves it at
 * least 1.
 */
const scaled = (units) => (value) => {
  const step = Math.max(
    0,
    units.findLastIndex((_, index) => value >= 1000 ** index),
  )
  return `${digits(value / 1000 ** step)} ${units[step]}`.trim()
}

export const nanoseconds = scaled(['ns', 'µs', 'ms', 's'])
export const bytes = scaled(['B', 'kB', 'MB', 'GB'])
export const amount = scaled(['', 'k', 'M'])
export const whole = (value) => value.toLocaleString('en-US')
export const exactBytes = (value) => `${whole(value)} B`
export const times = (ratio) => `${ratio.toFixed(2)} ×`
