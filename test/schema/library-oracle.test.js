// The library is the oracle: for a JSON body, a handler gets what the library's own parse returns.
import assert from 'node:assert/strict'
import fc from 'fast-check'
import t from 'tap'
import * as root from 'route-contract'
import { createClient } from 'route-contract/client'
import { fetchContract } from 'route-contract/fetch'
import { POSITIONS, serveAt } from '../support/positions.js'
import {
  nestedSpecs,
  partsOf,
  scalarSpecs,
  seeded,
  toJson,
  toSchema,
  withValues,
} from '../support/schema-specs.js'

const build = { ...root, createClient, fetchContract }
const serve = (schema) => serveAt(POSITIONS.body, {}, schema, { server: build, client: build })

const WRAPPERS = ['refined', 'transformed', 'caught', 'preprocessed']
const leaves = fc.oneof(
  { weight: 6, arbitrary: scalarSpecs },
  fc.constant({ kind: 'any' }),
  fc.constant({ kind: 'union', members: [{ kind: 'string' }, { kind: 'dateAsText' }] }),
)
const isRevived = ({ kind }) => kind === 'date' || kind === 'bigint'

/** Zod's `~standard.validate` would itself run an async refinement twice. */
async function parseWith(schema, json) {
  if (!schema.safeParseAsync) return schema['~standard'].validate(JSON.parse(json))
  const { data, error } = await schema.safeParseAsync(JSON.parse(json))
  return { value: data, issues: error?.issues }
}

for (const library of ['Zod', 'Valibot']) {
  t.test(`${library}: the handler gets the result of one parse`, async (t) => {
    const counts = { parsed: 0, refinements: 0 }
    const specs = nestedSpecs(
      leaves.filter((spec) => !isRevived(spec)),
      WRAPPERS,
    ).value.map((of) => ({ kind: 'refined', of }))
    const property = fc.asyncProperty(
      withValues(specs, 12),
      fc.boolean(),
      async (drawn, isAsync) => {
        let calls = 0
        const count = () => ++calls > 0
        const check = isAsync && library === 'Zod' ? async () => count() : count
        const schema = toSchema(library, drawn.spec, { check, isAsync })
        const route = serve(schema)
        for (const value of [...drawn.valid, ...drawn.damaged]) {
          if (value === undefined) continue
          calls = 0
          const parsed = await parseWith(schema, toJson(value))
          if (parsed.issues) continue
          const wanted = { arrived: parsed.value, calls }
          calls = 0
          assert.deepEqual({ ...(await route.send(value)), calls }, wanted, toJson(value))
          counts.parsed++
          counts.refinements += calls
        }
      },
    )
    await fc.assert(property, seeded(120))
    t.ok(counts.parsed > 1000 && counts.refinements > 1000, JSON.stringify(counts))
  })

  t.test(`${library}: a date or a big integer is revived, and refined once`, async (t) => {
    let revived = 0
    const { object } = nestedSpecs(scalarSpecs.filter(({ kind }) => kind !== 'codec'))
    const others = fc.oneof(object, fc.constant({ kind: 'record', of: { kind: 'integer' } }))
    const natives = fc.constantFrom({ kind: 'date' }, { kind: 'bigint' })
    const values = fc.oneof(
      natives.map((of) => ({ kind: 'preprocessed', of })),
      fc.tuple(others, natives).map((members) => ({ kind: 'union', members })),
      fc.tuple(natives, others).map((members) => ({ kind: 'union', members })),
    )
    const property = fc.asyncProperty(values, async (spec) => {
      let calls = 0
      const fields = { code: { kind: 'refined', of: { kind: 'string' } }, at: spec }
      const check = () => ++calls > 0
      const route = serve(toSchema(library, { kind: 'object', fields }, { check }))
      const { kind } = [spec.of ?? spec.members].flat().find(isRevived)
      const value = { code: 'x', at: kind === 'date' ? new Date(5) : 7n }
      assert.deepEqual({ ...(await route.send(value)), calls }, { arrived: value, calls: 1 })
      revived += partsOf(spec).length > 2
    })
    await fc.assert(property, seeded(120))
    t.ok(revived > 40, `${revived} in unions`)
  })
}
