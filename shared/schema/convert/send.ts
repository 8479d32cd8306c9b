import { isFile, isObject } from '../../values.js'
import type { Plan, ValuePlan } from '../plan/plan.js'
import { allowsType, hasType } from '../plan/value-plan.js'
import { formatDate } from '../scalars/date.js'
import type { Visitor, WalkContext, WalkOptions } from './context.js'
import { markHandled } from './promises.js'
import { fromExactText } from './revive.js'
import { asData } from './score.js'
import { AMBIGUOUS, sendOverlap } from './send-overlap.js'
import { isTransformedAlike } from './transforms.js'
import { start, walk, walkList, walkObject, type OnError } from './walk.js'

function sendScalar(plan: ValuePlan, value: unknown, { medium }: WalkContext): unknown {
  if (typeof value === 'number' && !isFinite(value)) throw Error('is not a finite number')
  if (medium === 'text') {
    if (value === null && !hasType(plan, value)) throw Error('cannot be null')
    const read =
      typeof value === 'string' && hasType(plan, value) ? fromExactText(plan, value) : value
    if (read !== value && !isTransformedAlike(plan, value, plan, read)) throw Error(AMBIGUOUS)
  }
  return typeof value === 'bigint' && medium !== 'state' ? `${value}` : value
}

function sendDate(plan: ValuePlan, date: Date, { medium }: WalkContext): unknown {
  if (isNaN(+date)) throw Error('is an invalid date')
  // A date where JSON expects a string stays a date, for validation to reject.
  return medium === 'text' || (!medium && allowsType(plan, 'Date')) ? formatDate(date) : date
}

function sendValue(plan: ValuePlan, given: unknown, context: WalkContext): unknown {
  const value = asData(plan, given, context)
  const { medium, path } = context
  if (!isObject(value)) return sendScalar(plan, value, context)
  if (value instanceof Date) return sendDate(plan, value, context)
  if (Array.isArray(value)) return walkList(plan, value, context)
  if (medium && (isFile(value) || (medium === 'state' && !plan.types))) return value
  // A file on a device need not be a Blob, and a copy of it would lose its methods.
  if (medium && plan.types?.includes('file')) return value
  if (Symbol.iterator in value || isFile(value)) throw Error('is not a plain object or an array')
  const looksLikeList = medium === 'text' && !plan.types && path.length && '0' in value
  if (looksLikeList) throw Error('would be read back as an array')
  return walkObject(plan, value, context)
}

/** From the program's values to serialized ones: encoders run, and dates and bigints become text. */
export const sending: Visitor = {
  sending: true,
  value: sendValue,
  codec: ({ codec, inner }, value, context) =>
    walk(inner, markHandled(codec.encode(value)), context),
  overlap: sendOverlap,
}

/** Converts a value to what is serialized. */
export const send = (plan: Plan, value: unknown, options: WalkOptions, onError: OnError): unknown =>
  start(sending, plan, value, options, onError)
