import { someShape, type Shape } from '../shape.js'
import type { Plan } from './plan.js'
import { typesOf } from './value-plan.js'

/** Whether a type is serialized as text, and revived by the receiver. */
export const isRevivedType = (type: string): boolean => type === 'Date' || type === 'bigint'

/** Whether a shape's own values are serialized as something else. */
export const isEncoded = (shape: Shape): unknown =>
  shape['~codec'] || typesOf([shape])?.some(isRevivedType)

const isWork = (shape: Shape): unknown =>
  isEncoded(shape) || shape.default !== undefined || shape['~undefinedKeys']

/** Whether a receiver of JSON has anything to decode or fill in, at any depth. */
export const converts = (plan: Plan): boolean => (plan.converts ??= someShape(plan.shapes, isWork))
