import { someShape, type Shape } from '../shape.js'
import type { Plan } from './plan.js'
import { typesOf } from './value-plan.js'

const isWork = (shape: Shape): unknown =>
  shape['~codec'] ||
  shape.default !== undefined ||
  typesOf([shape])?.some((type) => type === 'Date' || type === 'bigint')

/** Whether a reader of JSON has anything to do at a place or below it. */
export const converts = (plan: Plan): boolean => (plan.converts ??= someShape(plan.shapes, isWork))
