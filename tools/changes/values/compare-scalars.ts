import { isOfType } from '../../../shared/media-type.js'
import type { ValuePlan } from '../../../shared/schema/plan/plan.js'
import { takes } from '../../../shared/schema/plan/value-plan.js'
import type { Shape } from '../../../shared/schema/shape.js'
import { unsure } from '../change.js'
import {
  here,
  incompatibleValues,
  type ComparisonContext,
  type Incompatibility,
} from './incompatibility.js'
import { isRead } from './validators.js'
import { countsOf, keywordIn, numbersOf, sizeOfFile } from './leaves.js'
import { isSame } from './same-shape.js'
import { guessesFor, LONGEST, numbersFor, textsFor } from './samples.js'

/** The values of a reader's keyword that the sender does not have too. */
export const newIn = <Value>(sent: ValuePlan, read: ValuePlan, keyword: string): Value[] =>
  keywordIn<Value>(read, keyword).filter(
    (value) => !keywordIn(sent, keyword).some((own) => isSame(own, value)),
  )

export const nameOfType = (type: string): string =>
  ({
    string: 'text',
    integer: 'an integer',
    array: 'a list',
    object: 'an object',
    Date: 'a date',
    bigint: 'a big integer',
  })[type] ?? `a ${type}`

const hasPattern = (leaf: ValuePlan): boolean =>
  ['pattern', 'source'].some((keyword) => keywordIn(leaf, keyword).length)

function compareTexts(
  context: ComparisonContext,
  sent: ValuePlan,
  read: ValuePlan,
): Incompatibility[] {
  const [has, takes] = [countsOf(sent, 'Length'), countsOf(read, 'Length')]
  const find = (lengths: number[], test: (text: string) => boolean): unknown =>
    context.findCounterexample(textsFor(sent, lengths), sent, read, test)
  const incompatibilities: Incompatibility[] = []
  if (has.least < takes.least) {
    const counterexample = find([takes.least - 1], (text) => text.length < takes.least)
    incompatibilities.push(
      incompatibleValues(
        context,
        takes.least > 1 ? `text of fewer than ${takes.least} characters` : 'empty text',
        counterexample,
      ),
    )
  }
  if (has.most > takes.most) {
    const counterexample = find([takes.most + 1], (text) => text.length > takes.most)
    incompatibilities.push(
      incompatibleValues(
        context,
        `text of more than ${takes.most} characters`,
        counterexample,
        counterexample !== undefined || takes.most >= LONGEST,
      ),
    )
  }
  const [format] = newIn<string>(sent, read, 'format').filter(
    (name) => !['password', 'binary', 'byte'].includes(name),
  )
  const [pattern] = ['pattern', 'source', 'flags'].flatMap((keyword) =>
    newIn<string>(sent, read, keyword),
  )
  if (format === undefined && pattern === undefined) return incompatibilities
  if (!format && hasPattern(sent)) {
    return [...incompatibilities, here(unsure('RULE_CHANGED', 'has another pattern'))]
  }
  const counterexample = find(
    [takes.least],
    (text) => text.length >= takes.least && text.length <= takes.most,
  )
  return [
    ...incompatibilities,
    incompatibleValues(
      context,
      format ? `text that is no ${format}` : `text that does not match ${pattern}`,
      counterexample,
    ),
  ]
}

function compareNumbers(
  context: ComparisonContext,
  sent: ValuePlan,
  read: ValuePlan,
  type: string,
): Incompatibility[] {
  const [has, wanted] = [numbersOf(sent, type), numbersOf(read, type)]
  const asNumber = (wire: unknown): number =>
    type === 'Date' ? Date.parse(wire as string) : Number(wire)
  const find = (near: number[], test: (number: number) => boolean): unknown =>
    context.findCounterexample(numbersFor(sent, type, near), sent, read, (wire) =>
      test(asNumber(wire)),
    )
  // An exclusive bound has become the number next to it.
  const show = (bound: number): string =>
    type === 'Date'
      ? new Date(bound).toJSON()
      : `${Math.abs(bound) < 1e-300 ? 0 : +bound.toPrecision(15)}`
  const incompatibilities: Incompatibility[] = []
  if (has.least < wanted.least) {
    incompatibilities.push(
      incompatibleValues(
        context,
        `values below the bound of ${show(wanted.least)}`,
        find([wanted.least], (number) => number < wanted.least),
      ),
    )
  }
  if (has.most > wanted.most) {
    incompatibilities.push(
      incompatibleValues(
        context,
        `values above the bound of ${show(wanted.most)}`,
        find([wanted.most], (number) => number > wanted.most),
      ),
    )
  }
  const keyword = type === 'Date' ? 'multipleOfTimestamp' : 'multipleOf'
  const steps = [...keywordIn(sent, keyword).map(Number), ...(type === 'number' ? [] : [1])]
  const isInteger = type === 'number' && read.types?.includes('number') === false
  for (const step of [...keywordIn(read, keyword).map(Number), ...(isInteger ? [1] : [])]) {
    if (steps.some((own) => Number.isInteger(own / step)) && !(isInteger && step === 1)) continue
    const counterexample = find([wanted.least], (number) => !Number.isInteger(number / step))
    incompatibilities.push(
      incompatibleValues(
        context,
        step === 1 ? 'a fraction' : `what is no multiple of ${step}`,
        counterexample,
      ),
    )
  }
  return incompatibilities
}

function compareFiles(
  context: ComparisonContext,
  sent: ValuePlan,
  read: ValuePlan,
): Incompatibility[] {
  const typesOf = (leaf: ValuePlan): string[] => keywordIn<string[]>(leaf, 'types')[0] ?? ['*/*']
  const lost = typesOf(sent).filter(
    (type) => !typesOf(read).some((wanted) => isOfType(type, wanted)),
  )
  const rejected = lost.map((type) => `files of the type ${type}`)
  if (sizeOfFile(sent) > sizeOfFile(read)) {
    rejected.push(`files of more than ${sizeOfFile(read)} bytes`)
  }
  return rejected.map((what) => incompatibleValues(context, what, undefined, true))
}

/** Keywords that ask nothing of a text, beside marks and references. */
const IDLE = ['type', 'default', 'anyOf', 'oneOf', 'nullable']

/** Whether a leaf has no rules but those that are allowed. */
const isBare = ({ parts }: ValuePlan, allowed: Shape = {}): boolean =>
  parts
    .flatMap((part) => Object.entries(part))
    .filter(([keyword]) => !IDLE.includes(keyword) && !/^[~$x]/.test(keyword))
    .every(([keyword, value]) => value === allowed[keyword])

/** Whether a type is read as another, since both travel as the same text. */
function readsAsOther(
  { medium }: ComparisonContext,
  sent: ValuePlan,
  read: ValuePlan,
  type: string,
): boolean {
  if (type === 'string') {
    return (
      takes(read, 'Date') &&
      keywordIn(sent, 'format').includes('date-time') &&
      isBare(read, { format: 'date' })
    )
  }
  if (type === 'integer' && medium !== 'json' && read.types?.includes('bigint')) {
    return isBare(read)
  }
  // Every date is written alike, so one shows whether a date-time's pattern takes them.
  if (type === 'Date' && keywordIn(read, 'format').includes('date-time')) {
    return isRead(read, new Date(0).toJSON(), medium)
  }
  const isText = medium !== 'json' || type === 'Date' || type === 'bigint'
  return isText && takes(read, 'string') && isBare(read, { minLength: 1 })
}

/** Whether a leaf takes at least some values of a type. */
export const takesType = (read: ValuePlan, type: string): boolean =>
  takes(read, type) || (type === 'integer' && takes(read, 'number'))

/** The gaps for a sender's texts, numbers, dates or files. */
export function compareScalars(
  context: ComparisonContext,
  sent: ValuePlan,
  read: ValuePlan,
  type: string,
): Incompatibility[] {
  if (read.values) {
    const counterexample = context.findCounterexample(guessesFor(sent, type), sent, read)
    return [
      incompatibleValues(
        context,
        `${nameOfType(type)} other than ${read.values.slice(0, 9).join(', ')}`,
        counterexample,
      ),
    ]
  }
  const isNative = type === 'Date' || type === 'bigint' || type === 'file'
  if (isNative ? !read.types?.includes(type) : !takesType(read, type)) {
    if (type !== 'file' && readsAsOther(context, sent, read, type)) return []
    const counterexample = context.findCounterexample(guessesFor(sent, type), sent, read)
    const mayReadAsOther =
      type !== 'file' &&
      (isNative || context.medium !== 'json' || takes(read, 'Date') || takes(read, 'bigint'))
    return [
      incompatibleValues(
        context,
        nameOfType(type),
        counterexample,
        counterexample !== undefined || !mayReadAsOther,
      ),
    ]
  }
  if (type === 'string') return compareTexts(context, sent, read)
  return type === 'file'
    ? compareFiles(context, sent, read)
    : compareNumbers(context, sent, read, type)
}
