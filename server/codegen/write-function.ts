// Writes, for each kind of node, code that does what `walk` does for the usual value. Any other
// value goes to `walk` itself, so the code holds no rule of its own. A property test compares them.

import { rulesOf, type Rules } from '../../shared/schema/validation/rules.js'
import { planFor } from '../../shared/schema/plan/plan-for.js'
import type {
  CodecPlan,
  Plan,
  PlannedField,
  UnionPlan,
  ValuePlan,
} from '../../shared/schema/plan/plan.js'
import { allowsType } from '../../shared/schema/plan/value-plan.js'
import { keepsUndeclared } from '../../shared/schema/convert/walk.js'
import { giveUp } from './job.js'
import { Program } from './program.js'
import { isOfTypeCode, rangeCode, writeScalar } from './write-scalar.js'

const TYPES = ['null', 'string', 'number', 'boolean', 'Date', 'array', 'object']

/** An expression for what a variable becomes. A scalar needs no function of its own. */
function convert(program: Program, plan: Plan, variable: string): string {
  const isScalar =
    plan.kind === 'value' && !allowsType(plan, 'object') && !allowsType(plan, 'array')
  return isScalar
    ? writeScalar(program, plan, variable, program.delegate(plan, variable))
    : program.call(plan, variable)
}

const failUnless = (program: Program, condition: string): string =>
  `if (!(${condition})) ${program.constant(giveUp)}()`

/**
 * Statements that make `result` from `value`, with the validator's check where rules are not
 * enough.
 */
function withCheck(
  program: Program,
  plan: ValuePlan,
  rules: Rules | undefined,
  statements: string[],
): string[] {
  const { checks, sending } = program.job
  if (!checks || rules) return [...statements, 'return result']
  const check = failUnless(
    program,
    `${program.constant(checks.testFor(plan))}(${sending ? 'result' : 'value'})`,
  )
  return [...(sending ? [...statements, check] : [check, ...statements]), 'return result']
}

function writeList(program: Program, plan: ValuePlan, rules: Rules | undefined): string[] {
  const firsts = Array.from(
    { length: plan.tupleLength },
    (_, index) => `index === ${index} ? ${convert(program, plan.itemAt(index), 'item')} : `,
  )
  return withCheck(program, plan, rules, [
    ...rangeCode(program, 'value.length', rules?.items).map((bound) => failUnless(program, bound)),
    'const result = []',
    'for (let index = 0; index < value.length; index++) {',
    'const item = value[index]',
    `result.push(${firsts.join('')}${convert(program, plan.itemAt(plan.tupleLength), 'item')})`,
    '}',
  ])
}

function writeField(program: Program, field: PlannedField, required: boolean): string[] {
  const key = JSON.stringify(field.key)
  const set = `result[${key}] = ${convert(program, field.plan, 'item')}`
  // Converting `undefined` gives up, so a required property needs no test of its own.
  if (required) return [`item = value[${key}]`, set]
  const fills = program.job.options.defaults && field.defaultValue !== undefined
  return [
    `item = value[${key}]`,
    `if (item !== undefined) ${set}`,
    ...(fills ? [`else result[${key}] = job.fill(${program.constant(field)})`] : []),
  ]
}

/** Statements for the properties that are not among a plan's fields. */
function writeRest(program: Program, plan: ValuePlan): string[] {
  const { sending, checks } = program.job
  const mustBeDeclared = plan.closed && checks && !sending
  if (!plan.open && !mustBeDeclared) return []
  const [pattern] = plan.parts.flatMap(({ patternProperties = {} }) =>
    Object.values(patternProperties),
  )
  const forAnyKey = plan.fieldAt('') ? undefined : plan.restFor('')
  const usual = pattern ? planFor([pattern]) : forAnyKey
  const isField = plan.fields.map(({ key }) => `key === ${JSON.stringify(key)} || `).join('')
  // `walkObject` refuses to leave out a key that is a number.
  const mayBeLeftOut = sending ? '!+key' : `${!mustBeDeclared}`
  const ifUsual =
    usual && `rest === ${program.constant(usual)} ? ${convert(program, usual, 'item')} :`
  return [
    'for (const key in value) {',
    `if (${isField}!Object.hasOwn(value, key) || (item = value[key]) === undefined) continue`,
    `const rest = ${program.constant(plan)}.restFor(key)`,
    failUnless(program, `rest ? key !== '__proto__' : ${mayBeLeftOut}`),
    `if (rest) result[key] = ${ifUsual ?? ''} job.delegate(rest, item)`,
    '}',
  ]
}

function writeObject(program: Program, plan: ValuePlan, given: Rules | undefined): string[] {
  const { sending, options } = program.job
  const rules = given?.required.every((key) => plan.fieldAt(key)) ? given : undefined
  const toJson = [
    "if (typeof value.toJSON === 'function') {",
    `const data = job.asData(${program.constant(plan)}, value)`,
    `if (data !== value && data?.toJSON) return ${program.delegate(plan, 'value')}`,
    `if (data !== value) return ${program.call(plan, 'data')}`,
    '}',
  ]
  return withCheck(program, plan, rules, [
    ...(sending ? toJson : []),
    `const result = ${keepsUndeclared(plan, options) ? '{ ...value }' : '{}'}`,
    'let item',
    ...plan.fields.flatMap((field) =>
      writeField(program, field, !!rules?.required.includes(field.key)),
    ),
    ...writeRest(program, plan),
  ])
}

function writeValue(program: Program, plan: ValuePlan): string[] {
  const { checks } = program.job
  const rules = checks && rulesOf(plan, checks.receiving)
  const when = (type: string, statements: string[]): string[] => [
    `if (${isOfTypeCode(type, 'value')}) {`,
    ...statements,
    '}',
  ]
  // `toString` and its like are on every object, and only the plain code looks past them.
  const isOrdinary = !plan.fields.some(({ key }) => key in {})
  return [
    ...(allowsType(plan, 'object') && isOrdinary
      ? when('object', writeObject(program, plan, rules))
      : []),
    ...(allowsType(plan, 'array') ? when('array', writeList(program, plan, rules)) : []),
    `return ${writeScalar(program, plan, 'value', program.delegate(plan, 'value'))}`,
  ]
}

function writeUnion(program: Program, union: UnionPlan): string[] {
  const choose = (members: Plan[]): string => `return ${convert(program, members[0], 'value')}`
  const byType = TYPES.flatMap((type) => {
    const members = union.membersOfType(type, program.job.sending)
    const condition = `if (${isOfTypeCode(type, 'value')})`
    if (members.length === 1) return `${condition} ${choose(members)}`
    if (type !== 'object' || !members.length || !union.discriminator) return []
    const tagged = [...union.discriminator.members].filter(([, found]) => found.length === 1)
    const cases = tagged.map(
      ([discriminator, found]) => `case ${program.constant(discriminator)}: ${choose(found)}`,
    )
    return [
      `${condition} switch (value[${JSON.stringify(union.discriminator.key)}]) {`,
      ...cases,
      '}',
    ]
  })
  return [...byType, `return ${program.delegate(union, 'value')}`]
}

function writeCodec(program: Program, { codec, inner }: CodecPlan): string[] {
  const name = program.constant(codec)
  if (program.job.sending) {
    return [
      failUnless(program, 'value !== undefined'),
      `value = ${name}.encode(value)`,
      `return ${convert(program, inner, 'value')}`,
    ]
  }
  const value = convert(program, inner, 'value')
  return [`return ${codec.decode ? `${name}.decode(${value})` : value}`]
}

/** The statements of one place's function. */
export function writeFunction(program: Program, plan: Plan): string[] {
  if (plan.kind === 'value') return writeValue(program, plan)
  if (plan.kind === 'union') return writeUnion(program, plan)
  if (plan.kind === 'codec') return writeCodec(program, plan)
  return [`return ${program.delegate(plan, 'value')}`]
}
