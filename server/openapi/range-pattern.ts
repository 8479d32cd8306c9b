// A big integer is serialized as a string, to which `minimum` and `maximum` do not apply. A pattern
// can hold it to the same range.

const anyDigits = (count: number): string => (count > 1 ? `[0-9]{${count}}` : '[0-9]'.repeat(count))

const group = (choices: string[]): string =>
  choices.length > 1 ? `(?:${choices.join('|')})` : choices[0]

/** The numerals from `low` to `high`, which are equally long. */
function ofOneLength(low: string, high: string): string {
  if (low === high) return low
  const rest = low.length - 1
  const [lowRest, highRest] = [low.slice(1), high.slice(1)]
  if (low[0] === high[0]) return low[0] + ofOneLength(lowRest, highRest)
  const [zeros, nines] = ['0'.repeat(rest), '9'.repeat(rest)]
  // Any digits may follow a first digit between these two.
  const first = lowRest === zeros ? +low[0] : +low[0] + 1
  const last = highRest === nines ? +high[0] : +high[0] - 1
  const choices: string[] = []
  if (lowRest !== zeros) choices.push(low[0] + ofOneLength(lowRest, nines))
  if (first <= last) choices.push((first < last ? `[${first}-${last}]` : first) + anyDigits(rest))
  if (highRest !== nines) choices.push(high[0] + ofOneLength(zeros, highRest))
  return group(choices)
}

/** The numerals from `min`, which is not negative, to `max`, with any leading zeros. */
function unsigned(min: bigint, max: bigint | undefined): string {
  const [low, high] = [`${min}`, max?.toString()]
  if (low.length === high?.length) return `0*${ofOneLength(low, high)}`
  const choices = [ofOneLength(low, '9'.repeat(low.length))]
  if (!high) choices.push(`[1-9][0-9]{${low.length},}`)
  else {
    if (high.length - low.length > 1) choices.push(`[1-9][0-9]{${low.length},${high.length - 2}}`)
    choices.push(ofOneLength('1'.padEnd(high.length, '0'), high))
  }
  return `0*${group(choices)}`
}

/** The pattern of the integers in an inclusive range, either end of which may be open. */
export function toRangePattern(min: bigint | undefined, max: bigint | undefined): string {
  if (min !== undefined && max !== undefined && min > max) return '[^\\s\\S]'
  const choices: string[] = []
  if (max === undefined || max >= 0n) choices.push(unsigned(min && min > 0n ? min : 0n, max))
  if (min === undefined || min < 0n) {
    choices.push(`-${unsigned(max && max < 0n ? -max : 0n, min && -min)}`)
  }
  return `^${group(choices)}$`
}
