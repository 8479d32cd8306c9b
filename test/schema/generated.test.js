// A server has three ways to validate a value: the plan's own rules, the validator, and generated
// code. These properties hold them to one another.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import fc from 'fast-check'
import t from 'tap'
import { Check } from 'typebox/schema'
import { createJob } from '../../dist/server/codegen/job.js'
import { GAVE_UP, generate } from '../../dist/server/codegen/run-generated.js'
import { toIsoText } from '../../dist/server/codegen/to-iso-text.js'
import { validatorOf } from '../../dist/server/common/validator-of.js'
import { richObjects, richSchemas, richWires } from '../support/schema-arbitraries.js'

const options = {
  seed: Number(process.env.SEED ?? 20261221),
  numRuns: 60 * (process.env.SCALE ?? 1),
  endOnFailure: true,
}
const many = (values) => fc.array(values, { minLength: 40, maxLength: 40 })

function plainly(validator, name, value) {
  try {
    return createJob(validator, name).delegate(validator.plan, value, 0)
  } catch {
    return GAVE_UP
  }
}

/** A schema's validator, as if a Standard Schema library parsed its values. */
const asLibrary = (filter) => (schema) => ({
  ...validatorOf(schema, true),
  parse: (value) => ({ value }),
  options: { filter },
})

for (const [title, name, toValidator] of [
  ['a request', 'receive', (schema) => validatorOf(schema, true)],
  ['a checked response', 'send and check', (schema) => validatorOf(schema, false)],
  ['an unchecked response', 'send', (schema) => validatorOf(schema, false)],
  ['a request for a library that strips', 'receive', asLibrary()],
  ['a request for a library that does not', 'receive', asLibrary('request')],
]) {
  t.test(`generated code gives what the plain code does: ${title}`, async (t) => {
    const counts = { done: 0, onlyPlain: 0 }
    const property = fc.property(
      richSchemas,
      many(name === 'receive' ? richWires : richObjects),
      (schema, values) => {
        const validator = toValidator(schema)
        const run = generate(validator, name)
        for (const value of values) {
          const [generated, plain] = [run(value), plainly(validator, name, value)]
          if (generated === GAVE_UP) counts.onlyPlain += plain !== GAVE_UP
          else {
            counts.done++
            assert.equal(fc.stringify(generated), fc.stringify(plain), fc.stringify(value))
          }
        }
      },
    )
    fc.assert(property, options)
    t.ok(counts.done > 400 && counts.onlyPlain < counts.done / 50, JSON.stringify(counts))
  })
}

for (const receiving of [true, false]) {
  t.test(
    `the plan's rules agree with the validator, ${receiving ? 'with' : 'without'} defaults`,
    async (t) => {
      const counts = { true: 0, false: 0 }
      const property = fc.property(richSchemas, many(richWires), (schema, wires) => {
        const { planValidator, plan } = validatorOf(schema, receiving)
        const whole = planValidator.jsonSchemaOf(plan.shapes)
        for (const wire of wires) {
          const verdict = planValidator.accepts(plan, wire)
          counts[verdict]++
          assert.equal(verdict, Check(whole, wire), fc.stringify(wire))
        }
      })
      fc.assert(property, options)
      t.ok(counts.true > 400 && counts.false > 400, JSON.stringify(counts))
    },
  )
}

t.test('a date is written as toISOString writes it', async (t) => {
  const near = fc.date({
    min: new Date('-000001-12-30'),
    max: new Date('+010000-01-02'),
    noInvalidDate: true,
  })
  const dates = fc.sample(fc.oneof(near, fc.date({ noInvalidDate: true })), {
    ...options,
    numRuns: 5000,
  })
  t.same(
    dates.filter((date) => toIsoText(date) !== date.toISOString()),
    [],
  )
})

t.test('where eval is forbidden, the plain code goes on answering', async (t) => {
  const script = `
    import { Type } from '@sinclair/typebox'
    import { JsonWriter } from './dist/server/response/json-writer.js'
    const writer = new JsonWriter(Type.Object({ email: Type.String({ format: 'email' }) }), true)
    const answers = Array.from({ length: 50 }, () => writer.write({ email: 'a@b.example', secret: 1 }))
    console.log(JSON.stringify(answers.at(-1)))`
  const printed = execFileSync(process.execPath, [
    '--disallow-code-generation-from-strings',
    '--input-type=module',
    '-e',
    script,
  ])
  t.equal(`${printed}`, '{"email":"a@b.example"}\n')
})
