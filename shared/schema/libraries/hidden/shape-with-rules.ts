import type { Schema, Shape } from '../../shape.js'
import { arktypeHiddenRules, arktypeShape } from '../arktype.js'
import { shapeOf } from '../shape-of.js'
import { libraryJsonSchema, standardOf } from '../standard.js'
import { typeboxShape } from '../typebox.js'
import { valibotShape } from '../valibot.js'
import { zodShape } from '../zod.js'
import { valibotJsonWithRules } from './valibot-rules.js'
import { zodRules } from './zod-rules.js'

/** As `shapeOf`, with marks for the rules that only a schema's library knows. It reads afresh. */
export function shapeWithRules(schema: Schema): Shape {
  const standard = standardOf(schema)
  if (standard?.vendor === 'zod') return zodShape(standard, zodRules)
  if (standard?.vendor === 'valibot') return valibotShape(valibotJsonWithRules(standard))
  if (standard?.vendor === 'arktype') return arktypeShape(standard, arktypeHiddenRules)
  return standard?.jsonSchema ? typeboxShape(libraryJsonSchema(standard, {})) : shapeOf(schema)
}
