import { isObject } from '../../../values.js'
import { heldBy, type Shape } from '../../shape.js'
import type { Standard } from '../standard.js'
import { valibotJson, type ActionOverride, type ValibotSchema } from '../valibot.js'
import { ruleText, toMarks } from './rule-text.js'

/** These become a format that takes other texts than they do. */
export const LOOSE_FORMATS = ['iso_date_time', 'iso_time']

const NOTES = ['title', 'description', 'examples', 'default']

function withMarks(node: Shape, rules: string[], refinements = 0): Shape {
  const had = (node['x-rules'] ?? []) as string[]
  return {
    ...node,
    ...toMarks([...had, ...rules], Number(node['x-refinements'] ?? 0) + refinements),
  }
}

function overrideAction({ valibotAction, jsonSchema, errors }: ActionOverride): Shape {
  const { kind, type, requirement } = valibotAction
  const isShown = kind === 'metadata' || !(errors?.length || LOOSE_FORMATS.includes(type))
  if (isShown || ['brand', 'flavor', 'readonly'].includes(type)) return jsonSchema
  const isOwnCode = typeof requirement === 'function' || type === 'raw_check'
  return isOwnCode
    ? withMarks(jsonSchema, [], 1)
    : withMarks(jsonSchema, [ruleText(type, requirement)])
}

/** A default of these stands for `null` too. */
function nullRule({ type, default: value }: ValibotSchema, node: Shape): Shape {
  const fillsNull = (type === 'nullable' || type === 'nullish') && value !== undefined
  if (!fillsNull) return {}
  return { 'x-rules': withMarks(node, [ruleText('null becomes', value)])['x-rules'] }
}

/** Gives a node the marks that it has once whole pipes are converted, and a rule for what they add. */
function markLaterStages(node: unknown, whole: unknown): void {
  if (!isObject(node) || !isObject(whole)) return
  const later: Shape = {}
  for (const keyword of Object.keys(whole).filter((key) => !NOTES.includes(key))) {
    const [own, all] =
      keyword === '$defs'
        ? [node, whole].map(({ $defs }) => Object.values($defs ?? {}))
        : [heldBy(node, keyword), heldBy(whole, keyword)]
    if (keyword.startsWith('x-')) node[keyword] = whole[keyword]
    else if (keyword in node && all.length && own.length === all.length) {
      own.forEach((inner, index) => markLaterStages(inner, all[index]))
    } else if (ruleText('', node[keyword]) !== ruleText('', whole[keyword])) {
      later[keyword] = whole[keyword]
    }
  }
  if (Object.keys(later).length) Object.assign(node, withMarks(node, [ruleText('then', later)]))
}

/** A schema's JSON Schema, with marks for what that does not show. */
export function valibotJsonWithRules(standard: Standard): Shape {
  const json = valibotJson(standard)
  // For its input the converter stops at a pipe's first transform or second schema.
  markLaterStages(json, valibotJson(standard, { typeMode: 'ignore', overrideAction }, nullRule))
  return json
}
