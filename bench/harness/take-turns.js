/** A sample of this many seconds evens out its own noise, and is not repeated. */
export const LONG_SAMPLE = 15

function median(values) {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

/** The median of each key over a list of samples. */
export const medians = (samples) =>
  Object.fromEntries(
    Object.keys(samples[0]).map((key) => [key, median(samples.map((sample) => sample[key]))]),
  )

/**
 * Samples each contender once a round, one at a time, so that a noisy moment falls on all alike.
 * Each round starts with the next one. It gives the contenders, each with the medians of its
 * samples.
 */
export async function takeTurns(contenders, rounds, sample) {
  const samples = contenders.map(() => [])
  const done = new Set()
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < contenders.length; turn++) {
      const index = (round + turn) % contenders.length
      if (done.has(index)) continue
      const start = performance.now()
      samples[index].push(await sample(contenders[index], index))
      if (performance.now() - start > LONG_SAMPLE * 1000) done.add(index)
    }
  }
  return contenders.map((contender, index) => ({ ...contender, ...medians(samples[index]) }))
}
