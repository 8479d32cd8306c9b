import { toRegExp, valuesOf, type Shape } from './shape.js'

/**
 * Whether a value has a shape's type and constant: enough to tell most of a union's branches apart
 * with no validator.
 */
export function fits(shape: Shape, value: unknown): boolean {
  const type = shape.type === 'RegExp' ? 'string' : shape.type === 'file' ? 'object' : shape.type
  const kind =
    value === null
      ? 'null'
      : Array.isArray(value)
        ? 'array'
        : value instanceof Date
          ? 'Date'
          : typeof value
  return (
    valuesOf(shape)?.includes(value) !== false &&
    (!type || type.includes(kind) || (type.includes('integer') && Number.isSafeInteger(value)))
  )
}

/**
 * How well a value that fits suits its shape. A pattern is only a hint, since a library's JSON
 * Schema loses its flags.
 */
export const scoreOf = (shape: Shape, value: unknown): number =>
  valuesOf(shape) ? 1.25 : shape.pattern && !toRegExp(shape.pattern).test(`${value}`) ? 0.75 : 1

/**
 * The number or boolean that is written as exactly this text, if the shape asks for one; otherwise
 * the text.
 */
export function fromExactText(shape: Shape, text: string): unknown {
  const value = text === 'true' || (text === 'false' ? false : +text)
  return `${value}` === text &&
    isFinite(value as number) &&
    (shape.type ?? valuesOf(shape)) &&
    fits(shape, value)
    ? value
    : text
}
