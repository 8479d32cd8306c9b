import type { Schema, Shape } from '../shape.js'
import { arktypeHiddenRules, arktypeShape } from './arktype.js'
import { shapeOf } from './shape-of.js'
import { standardOf } from './standard.js'
import { valibotHiddenRules, valibotShape } from './valibot.js'
import { zodHiddenRules, zodShape } from './zod.js'

/** As `shapeOf`, with marks for the rules that only a schema's library knows. It reads afresh. */
export function shapeWithRules(schema: Schema): Shape {
  const standard = standardOf(schema)
  if (standard?.vendor === 'zod') return zodShape(standard, zodHiddenRules)
  if (standard?.vendor === 'valibot') return valibotShape(standard, valibotHiddenRules)
  return standard?.vendor === 'arktype'
    ? arktypeShape(standard, arktypeHiddenRules)
    : shapeOf(schema)
}
