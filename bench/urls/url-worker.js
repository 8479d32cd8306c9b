import assert from 'node:assert/strict'
import { cpuTime, timeRepeated } from '../harness/cpu-time.js'
import { listCases } from './cases.js'

const mapValues = (params, toValue = (_, text) => text) =>
  Object.fromEntries(Object.entries(params).map(([name, text]) => [name, toValue(name, text)]))
const withoutAbsent = (params) =>
  Object.fromEntries(Object.entries(params).filter(([, value]) => value !== undefined))

/**
 * Each checks a contender's answer to every case, and returns a function that answers the first
 * `count` again.
 */
const WORK = {
  build(contender, cases, count) {
    const build = contender.builder(cases)
    const inputs = cases.map(({ params }) => mapValues(params, contender.toValue))
    cases.forEach(({ url }, index) => assert.equal(build(index, inputs[index]), url))
    return () => {
      for (let index = 0; index < count; index++) {
        if (!build(index, inputs[index])) throw new Error('No URL was built')
      }
    }
  },

  match(contender, cases, count) {
    const { match, read, origin = '' } = contender.matcher(cases)
    const urls = cases.map(({ url }) => [origin, url].join(''))
    cases.forEach(({ pattern, params }, index) => {
      const found = read(match(urls[index]) ?? assert.fail(`No match for ${urls[index]}`))
      assert.deepEqual(
        { ...found, params: withoutAbsent(found.params) },
        { pattern, params: mapValues(params, contender.toValue) },
      )
    })
    assert.ok(!match(`${origin}/no/such/page`))
    return () => {
      for (let index = 0; index < count; index++) {
        if (!match(urls[index])) throw new Error('No route was found')
      }
    }
  },
}

export async function setUp({ id, work, routes, timed = routes }) {
  const contender = await import(`./contenders/${id}.js`)
  const cases = listCases(routes)
  const start = cpuTime()
  const pass = WORK[work](contender, cases, timed)
  const firstUse = cpuTime() - start
  return { time: (milliseconds) => ({ cpu: timeRepeated(pass, milliseconds) / timed, firstUse }) }
}
