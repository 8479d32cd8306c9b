import {
  hasLength,
  isRevivedType,
  parseDate,
  type Bounds,
  type ValuePlan,
} from '../../shared/schema/index.js'
import { rulesOf, type Rules } from '../../shared/schema/validation.js'
import { Program } from './program.js'
import { isStockDate, toIsoText } from './to-iso-text.js'

const SCALARS = ['string', 'number', 'boolean', 'null']

/** Up to this many constants are compared one by one. */
const FEW = 8

/** An expression for whether a variable has a type. */
export function isOfTypeCode(type: string, variable: string): string {
  if (type === 'null') return `${variable} === null`
  if (type === 'integer') return `Number.isSafeInteger(${variable})`
  if (type === 'number') return `Number.isFinite(${variable})`
  if (type === 'array') return `Array.isArray(${variable})`
  if (type === 'Date') return `${variable} instanceof Date`
  if (type !== 'object') return `typeof ${variable} === ${JSON.stringify(type)}`
  return [
    `typeof ${variable} === 'object'`,
    `${variable} !== null`,
    `!(Symbol.iterator in ${variable})`,
    `!(${variable} instanceof Date)`,
    `typeof ${variable}.arrayBuffer !== 'function'`,
  ].join(' && ')
}

/** The conditions for a number to be in a range. */
export const rangeCode = (program: Program, count: string, range: Bounds | undefined): string[] => [
  ...(range && range.minimum > -Infinity ? [`${count} >= ${program.constant(range.minimum)}`] : []),
  ...(range && range.maximum < Infinity ? [`${count} <= ${program.constant(range.maximum)}`] : []),
]

function boundsCode(
  program: Program,
  type: string,
  variable: string,
  rules: Rules | undefined,
): string[] {
  if (type === 'number' || type === 'integer') return rangeCode(program, variable, rules?.number)
  const isBounded = rules && (rules.length.minimum > 0 || rules.length.maximum < Infinity)
  if (type !== 'string' || !isBounded) return []
  return [`${program.constant(hasLength)}(${variable}, ${program.constant(rules.length)})`]
}

const anyOf = (conditions: string[]): string => `(${conditions.join(' || ') || 'false'})`

function constantsCode(program: Program, values: unknown[], variable: string): string {
  if (values.length > FEW) return `${program.constant(new Set(values))}.has(${variable})`
  return anyOf(values.map((value) => `${variable} === ${program.constant(value)}`))
}

/** An expression for whether a variable is a valid scalar that needs no conversion. */
function passesAsItIs(program: Program, plan: ValuePlan, variable: string): string {
  const { checks } = program.job
  const rules = checks && rulesOf(plan, checks.receiving)
  const types = (plan.types ?? SCALARS).filter(
    (type) => type === 'integer' || SCALARS.includes(type),
  )
  const byType = types.map((type) =>
    [isOfTypeCode(type, variable), ...boundsCode(program, type, variable, rules)].join(' && '),
  )
  return [
    anyOf(byType),
    ...(plan.values && checks ? [constantsCode(program, plan.values, variable)] : []),
    ...(checks && !rules ? [`${program.constant(checks.testFor(plan))}(${variable})`] : []),
  ].join(' && ')
}

/** An expression for what a scalar becomes, which is `otherwise` for any other value. */
export function writeScalar(
  program: Program,
  plan: ValuePlan,
  variable: string,
  otherwise: string,
): string {
  const { sending, checks } = program.job
  if (!plan.types?.some(isRevivedType)) {
    return `(${passesAsItIs(program, plan, variable)} ? ${variable} : ${otherwise})`
  }
  const isPlainDate = plan.types.join() === 'Date' && (!checks || rulesOf(plan, checks.receiving))
  if (!isPlainDate) return otherwise
  const read = `${program.constant(sending ? toIsoText : parseDate)}(${variable})`
  return sending
    ? `(${program.constant(isStockDate)}(${variable}) ? ${read} : ${otherwise})`
    : `((typeof ${variable} === 'string' && ${read}) || ${otherwise})`
}
