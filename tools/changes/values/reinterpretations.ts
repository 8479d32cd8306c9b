// A changed union may still accept a value, but parse it as a different member than before.

import { readScalar, type ValuePlan } from '../../../shared/schema/index.js'
import { nameOfType } from './compare-scalars.js'
import type { ComparisonContext } from './incompatibility.js'
import { objectFor, textsFor } from './samples.js'
import { isRead } from './validators.js'

const IN_JSON = ['Date', 'bigint']
const IN_TEXT = [...IN_JSON, 'integer', 'number', 'boolean']

const leavesOfType = (leaves: ValuePlan[], type: string): ValuePlan[] =>
  leaves.filter(({ types }) => types?.includes(type))

/** Returns a message if a sender's string may now be parsed as another type. */
export function textReinterpretation(
  context: ComparisonContext,
  senders: ValuePlan[],
  readers: ValuePlan[],
): string | undefined {
  const types = context.medium === 'json' ? IN_JSON : IN_TEXT
  if (!leavesOfType(readers, 'string').length) return undefined
  const isReadAsType = (type: string): boolean =>
    leavesOfType(senders, 'string').some((sent) =>
      [...(sent.values ?? textsFor(sent)), 'true', '2026-03-04'].some(
        (text) =>
          typeof text === 'string' &&
          leavesOfType(readers, type).some((read) => readScalar(read, text).exact) &&
          context.isSent(sent, text),
      ),
    )
  const type = types.find(
    (each) =>
      leavesOfType(readers, each).length &&
      !leavesOfType(senders, each).length &&
      isReadAsType(each),
  )
  return type && `has text that may be read as ${nameOfType(type)}`
}

/**
 * Returns a message if an earlier union member now matches an object and would drop a property. Zod
 * and Valibot keep only the properties that the matching member declares.
 */
export function objectReinterpretation(
  { medium }: ComparisonContext,
  sent: ValuePlan,
  readers: ValuePlan[],
): string | undefined {
  const sample = objectFor(sent)
  const [first, ...later] = sample ? readers.filter((read) => isRead(read, sample, medium)) : []
  const lost = sent.fields.find(
    ({ key }) => later.some((read) => read.fieldAt(key)) && !first.fieldAt(key) && !first.open,
  )
  return lost && `may lose ${lost.key} to an earlier member of its union`
}
