import { isOfType } from '../../../shared/media-type.js'
import {
  addedKeywordValues,
  allowsType,
  filesOf,
  keywordsOf,
  keywordValuesOf,
  type ValuePlan,
} from '../../../shared/schema/index.js'
import { unsure } from '../change.js'
import {
  atRoot,
  incompatibleValues,
  type ComparisonContext,
  type Incompatibility,
} from './incompatibility.js'
import { lengthRangeOf, numberRangeOf, sizeOfFile } from './leaves.js'
import { candidatesFor, MAX_SAMPLE_LENGTH, numbersFor, textsFor } from './samples.js'
import { isRead } from './validators.js'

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
  ['pattern', 'source'].some((keyword) => keywordValuesOf(leaf, keyword).length)

function compareTexts(
  context: ComparisonContext,
  sent: ValuePlan,
  read: ValuePlan,
): Incompatibility[] {
  const [sentRange, readRange] = [lengthRangeOf(sent, 'Length'), lengthRangeOf(read, 'Length')]
  const find = (lengths: number[], test: (text: string) => boolean): unknown =>
    context.findCounterexample(textsFor(sent, lengths), sent, read, test)
  const results: Incompatibility[] = []
  if (sentRange.min < readRange.min) {
    const counterexample = find([readRange.min - 1], (text) => text.length < readRange.min)
    results.push(
      incompatibleValues(
        context,
        readRange.min > 1 ? `text of fewer than ${readRange.min} characters` : 'empty text',
        counterexample,
      ),
    )
  }
  if (sentRange.max > readRange.max) {
    const counterexample = find([readRange.max + 1], (text) => text.length > readRange.max)
    results.push(
      incompatibleValues(
        context,
        `text of more than ${readRange.max} characters`,
        counterexample,
        counterexample !== undefined || readRange.max >= MAX_SAMPLE_LENGTH,
      ),
    )
  }
  const [format] = addedKeywordValues<string>(sent, read, 'format').filter(
    (name) => !['password', 'binary', 'byte'].includes(name),
  )
  const [pattern] = ['pattern', 'source', 'flags'].flatMap((keyword) =>
    addedKeywordValues<string>(sent, read, keyword),
  )
  if (format === undefined && pattern === undefined) return results
  if (!format && hasPattern(sent)) {
    return [...results, atRoot(unsure('RULE_CHANGED', 'has another pattern'))]
  }
  const counterexample = find(
    [readRange.min],
    (text) => text.length >= readRange.min && text.length <= readRange.max,
  )
  return [
    ...results,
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
  const [sentRange, readRange] = [numberRangeOf(sent, type), numberRangeOf(read, type)]
  const asNumber = (wire: unknown): number =>
    type === 'Date' ? Date.parse(wire as string) : Number(wire)
  const find = (near: number[], test: (number: number) => boolean): unknown =>
    context.findCounterexample(numbersFor(sent, type, near), sent, read, (wire) =>
      test(asNumber(wire)),
    )
  // An exclusive bound was converted to the adjacent number, so round it for display.
  const show = (bound: number): string =>
    type === 'Date'
      ? new Date(bound).toJSON()
      : `${Math.abs(bound) < 1e-300 ? 0 : +bound.toPrecision(15)}`
  const results: Incompatibility[] = []
  if (sentRange.min < readRange.min) {
    results.push(
      incompatibleValues(
        context,
        `values below the bound of ${show(readRange.min)}`,
        find([readRange.min], (number) => number < readRange.min),
      ),
    )
  }
  if (sentRange.max > readRange.max) {
    results.push(
      incompatibleValues(
        context,
        `values above the bound of ${show(readRange.max)}`,
        find([readRange.max], (number) => number > readRange.max),
      ),
    )
  }
  const keyword = type === 'Date' ? 'multipleOfTimestamp' : 'multipleOf'
  const steps = [...keywordValuesOf(sent, keyword).map(Number), ...(type === 'number' ? [] : [1])]
  const isInteger = type === 'number' && read.types?.includes('number') === false
  for (const step of [...keywordValuesOf(read, keyword).map(Number), ...(isInteger ? [1] : [])]) {
    if (steps.some((own) => Number.isInteger(own / step)) && !(isInteger && step === 1)) continue
    const counterexample = find([readRange.min], (number) => !Number.isInteger(number / step))
    results.push(
      incompatibleValues(
        context,
        step === 1 ? 'a fraction' : `what is no multiple of ${step}`,
        counterexample,
      ),
    )
  }
  return results
}

function compareFiles(
  context: ComparisonContext,
  sent: ValuePlan,
  read: ValuePlan,
): Incompatibility[] {
  const typesOf = (leaf: ValuePlan): string[] => filesOf(leaf)[0].contentTypes ?? ['*/*']
  const lost = typesOf(sent).filter(
    (type) => !typesOf(read).some((allowedType) => isOfType(type, allowedType)),
  )
  const rejected = lost.map((type) => `files of the type ${type}`)
  if (sizeOfFile(sent) > sizeOfFile(read)) {
    rejected.push(`files of more than ${sizeOfFile(read)} bytes`)
  }
  return rejected.map((what) => incompatibleValues(context, what, undefined, true))
}

/** Keywords that do not constrain a string. Internal marks and references are skipped by prefix. */
const NON_CONSTRAINING = ['type', 'default', 'allOf', 'anyOf', 'oneOf', 'nullable']

/** Whether a leaf has no constraints other than those in `allowed`. */
const isUnconstrained = (leaf: ValuePlan, allowed: Record<string, unknown> = {}): boolean =>
  keywordsOf(leaf)
    .filter((keyword) => !NON_CONSTRAINING.includes(keyword) && !/^[$x]/.test(keyword))
    .every((keyword) => keywordValuesOf(leaf, keyword).every((value) => value === allowed[keyword]))

/** Whether the reader accepts a type as another one, because both serialize to the same string. */
function readsAsOther(
  { medium }: ComparisonContext,
  sent: ValuePlan,
  read: ValuePlan,
  type: string,
): boolean {
  if (type === 'string') {
    return (
      allowsType(read, 'Date') &&
      keywordValuesOf(sent, 'format').includes('date-time') &&
      isUnconstrained(read, { format: 'date' })
    )
  }
  if (type === 'integer' && medium !== 'json' && read.types?.includes('bigint')) {
    return isUnconstrained(read)
  }
  // All dates serialize in one format, so one sample shows whether a date-time schema accepts them.
  if (type === 'Date' && keywordValuesOf(read, 'format').includes('date-time')) {
    return isRead(read, new Date(0).toJSON(), medium)
  }
  const isText = medium !== 'json' || type === 'Date' || type === 'bigint'
  return isText && allowsType(read, 'string') && isUnconstrained(read, { minLength: 1 })
}

/** Whether a leaf accepts at least some values of a type. */
export const acceptsType = (read: ValuePlan, type: string): boolean =>
  allowsType(read, type) || (type === 'integer' && allowsType(read, 'number'))

/** The incompatibilities for a sender's strings, numbers, dates or files. */
export function compareScalars(
  context: ComparisonContext,
  sent: ValuePlan,
  read: ValuePlan,
  type: string,
): Incompatibility[] {
  if (read.values) {
    const counterexample = context.findCounterexample(candidatesFor(sent, type), sent, read)
    return [
      incompatibleValues(
        context,
        `${nameOfType(type)} other than ${read.values.slice(0, 9).join(', ')}`,
        counterexample,
      ),
    ]
  }
  const isNative = type === 'Date' || type === 'bigint' || type === 'file'
  if (isNative ? !read.types?.includes(type) : !acceptsType(read, type)) {
    if (type !== 'file' && readsAsOther(context, sent, read, type)) return []
    const counterexample = context.findCounterexample(candidatesFor(sent, type), sent, read)
    const mayReadAsOther =
      type !== 'file' &&
      (isNative ||
        context.medium !== 'json' ||
        allowsType(read, 'Date') ||
        allowsType(read, 'bigint'))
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
