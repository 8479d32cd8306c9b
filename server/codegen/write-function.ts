// Writes, for each kind of node, code that does what `walk` and the validator do for common values.
// Any other value is delegated to them. A property test compares the two.

import {
  allowsType,
  discriminatorOf,
  keepsUndeclared,
  hasFallback,
  markHandled,
  membersOfType,
  MOST_LEVELS,
  usualRestOf,
  type CodecPlan,
  type Plan,
  type PlannedField,
  type UnionPlan,
  type ValuePlan,
} from '../../shared/schema/index.js'
import { rulesOf, type Rules } from '../../shared/schema/validation.js'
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

/** A statement that goes one level down. Past the limit on depth, the plain code decides. */
const descend = (program: Program): string => failUnless(program, `++depth <= ${MOST_LEVELS}`)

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
    descend(program),
    'const result = [...value]',
    'for (let index = 0; index < result.length; index++) {',
    'const item = result[index]',
    `result[index] = ${firsts.join('')}${convert(program, plan.itemAt(plan.tupleLength), 'item')}`,
    '}',
  ])
}

/** An expression for what an absent property is filled with, if anything. */
function absentValueCode(program: Program, field: PlannedField): string | undefined {
  const { fill } = program.job.options
  if (fill === 'defaults' && field.defaultValue !== undefined) {
    return `job.fill(${program.constant(field)}, depth)`
  }
  return fill && field.mayBeUndefined ? 'undefined' : undefined
}

function writeField(program: Program, field: PlannedField, required: boolean): string[] {
  const key = JSON.stringify(field.key)
  const set = `result[${key}] = ${convert(program, field.plan, 'item')}`
  // Converting `undefined` gives up, so a required property needs no test of its own.
  if (required) return [`item = value[${key}]`, set]
  const absent = absentValueCode(program, field)
  return [
    `item = value[${key}]`,
    `if (item !== undefined) ${set}`,
    ...(absent ? [`else result[${key}] = ${absent}`] : []),
  ]
}

/** Statements for the properties that are not among a plan's fields. */
function writeRest(program: Program, plan: ValuePlan): string[] {
  const { sending, checks } = program.job
  const mustBeDeclared = plan.closed && checks && !sending
  if (!plan.open && !mustBeDeclared) return []
  const usual = usualRestOf(plan)
  const isField = plan.fields.map(({ key }) => `key === ${JSON.stringify(key)} || `).join('')
  // `walkObject` does not strip a key that is a number.
  const mayBeLeftOut = sending ? '!+key' : `${!mustBeDeclared}`
  const ifUsual =
    usual && `rest === ${program.constant(usual)} ? ${convert(program, usual, 'item')} :`
  return [
    'for (const key in value) {',
    `if (${isField}!Object.hasOwn(value, key) || (item = value[key]) === undefined) continue`,
    `const rest = ${program.constant(plan)}.restFor(key)`,
    failUnless(program, `rest ? key !== '__proto__' : ${mayBeLeftOut}`),
    `if (rest) result[key] = ${ifUsual ?? ''} job.delegate(rest, item, depth)`,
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
    descend(program),
    `const result = ${keepsUndeclared(plan, options) ? '{ ...value }' : '{}'}`,
    'let item',
    ...plan.fields.flatMap((field) =>
      writeField(program, field, !!rules?.required.includes(field.key)),
    ),
    ...writeRest(program, plan),
  ])
}

function writeValue(program: Program, plan: ValuePlan): string[] {
  const { checks, sending } = program.job
  if (!sending && hasFallback(plan)) return [`return ${program.delegate(plan, 'value')}`]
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
  const discriminator = discriminatorOf(union, program.job.sending)
  const byType = TYPES.flatMap((type) => {
    const members = membersOfType(union, type, program.job.sending)
    const condition = `if (${isOfTypeCode(type, 'value')})`
    if (members.length === 1) return `${condition} ${choose(members)}`
    if (type !== 'object' || !members.length || !discriminator) return []
    const single = [...discriminator.members].filter(([, found]) => found.length === 1)
    const cases = single.map(
      ([constant, found]) => `case ${program.constant(constant)}: ${choose(found)}`,
    )
    return [`${condition} switch (value[${JSON.stringify(discriminator.key)}]) {`, ...cases, '}']
  })
  return [...byType, `return ${program.delegate(union, 'value')}`]
}

function writeCodec(program: Program, { codec, inner }: CodecPlan): string[] {
  const name = program.constant(codec)
  const handled = program.constant(markHandled)
  if (program.job.sending) {
    return [
      failUnless(program, 'value !== undefined'),
      `value = ${handled}(${name}.encode(value))`,
      `return ${convert(program, inner, 'value')}`,
    ]
  }
  const value = convert(program, inner, 'value')
  return [`return ${codec.decode ? `${handled}(${name}.decode(${value}))` : value}`]
}

/** The statements of one node's function. */
export function writeFunction(program: Program, plan: Plan): string[] {
  if (plan.kind === 'value') return writeValue(program, plan)
  if (plan.kind === 'union') return writeUnion(program, plan)
  if (plan.kind === 'codec') return writeCodec(program, plan)
  return [`return ${program.delegate(plan, 'value')}`]
}
