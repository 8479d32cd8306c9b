import { valuesOf, type Shape } from './shape.js'

/** Whether a value has a shape's type, constant and pattern: enough to tell a union's branches apart with no validator. */
export function fits(shape: Shape, value: unknown): boolean {
  const { type, pattern } = shape
  const kind = value === null ? 'null' : Array.isArray(value) ? 'array' : value instanceof Date ? 'Date' : typeof value
  return (
    valuesOf(shape)?.includes(value) !== false &&
    (!type || type.includes(kind) || (type.includes('integer') && Number.isSafeInteger(value))) &&
    (!pattern || kind !== 'string' || RegExp(pattern).test(value as string))
  )
}

/** The number or boolean that is written as exactly this text, if the shape asks for one; otherwise the text. */
export function fromExactText(shape: Shape, text: string): unknown {
  const value = text === 'true' || (text === 'false' ? false : +text)
  return `${value}` === text && isFinite(value as number) && (shape.type ?? valuesOf(shape)) && fits(shape, value) ? value : text
}
