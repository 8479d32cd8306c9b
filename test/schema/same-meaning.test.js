// Same meaning, same behaviour: how a schema is written, and how often it has been used, must not
// change what happens to a value.
import assert from 'node:assert/strict'
import fc from 'fast-check'
import t from 'tap'
import * as root from 'route-contract'
import { createClient } from 'route-contract/client'
import { fetchContract } from 'route-contract/fetch'
import { observe, POSITIONS } from '../support/positions.js'
import { ALIASES, LIBRARIES, seeded, toSchema, withValues } from '../support/schema-specs.js'

const build = { ...root, createClient, fetchContract }
const builds = { server: build, client: build }
const USES = 25

// An invalid response is logged.
t.capture(console, 'error', () => {})

for (const library of LIBRARIES) {
  for (const [name, position] of Object.entries(POSITIONS)) {
    t.test(`${library} as ${name}`, async (t) => {
      const counts = { arrived: 0, rejected: 0 }
      const property = fc.asyncProperty(withValues(position.specs, 3), async (drawn) => {
        const { spec } = drawn
        const values = [...drawn.valid, ...drawn.damaged]
        const outcomesOf = (schema, given = values) =>
          observe(position, spec, schema, given, builds)
        const inline = toSchema(library, spec)
        const first = await outcomesOf(inline)
        for (const outcome of first) counts['arrived' in outcome ? 'arrived' : 'rejected']++

        for (const [aliasName, alias] of Object.entries(ALIASES[library])) {
          assert.deepEqual(await outcomesOf(toSchema(library, spec, { alias })), first, aliasName)
        }
        await outcomesOf(inline, Array(USES).fill(values[0]))
        assert.deepEqual(await outcomesOf(inline), first, 'after many uses')
      })
      await fc.assert(property, seeded(15))
      t.ok(counts.arrived > 20 && counts.rejected > 5, JSON.stringify(counts))
    })
  }
}
