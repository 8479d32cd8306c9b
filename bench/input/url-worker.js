import assert from 'node:assert/strict'
import { createMatcher } from 'route-contract/match'
import { countAllocation } from '../harness/allocation.js'
import { timeRepeated } from '../harness/cpu-time.js'
import { URL_CASES } from './cases.js'
import { pages } from './contract.js'

export function setUp() {
  const match = createMatcher(pages)
  return {
    sample(caseIndex, scale, milliseconds) {
      const { make, read } = URL_CASES[caseIndex]
      // A string from outside is flat, where this would be a chain of its pieces.
      const { url, expected } = JSON.parse(JSON.stringify(make(scale)))
      assert.deepEqual(read(match(url)), expected)

      const cpu = timeRepeated(() => match(url), milliseconds)
      const runs = Math.ceil(1000 / scale)
      const allocated = countAllocation()
      for (let run = 0; run < runs; run++) match(url)
      return { cpu, memory: allocated() / runs }
    },
  }
}
