import type { Shape } from '../../shape.js'
import { standardOf } from '../standard.js'
import { visitZod, type ZodDef, type ZodSchema } from '../zod.js'
import { ruleText, toMarks } from './rule-text.js'

export interface Check {
  check?: string
  format?: string
  value?: unknown
  inclusive?: boolean
  pattern?: RegExp
  mime?: string[]
  protocol?: RegExp
  hostname?: RegExp
  alg?: string
}

/** A format such as `z.url()` is its own check. */
export const checksOf = (def: ZodDef): Check[] => [
  def as Check,
  ...(def.checks ?? []).map(({ _zod }) => _zod.def),
]

/** What only describes a node, and so must not change a digest. */
const NOTES = ['title', 'description', 'examples', 'default']

/** The bounds of a date or a big integer, and the types of a file, as a shape has them. */
function keywordsOf(type: string, { check, value, inclusive, mime }: Check): Shape {
  if (mime) return { types: mime }
  if (check !== 'less_than' && check !== 'greater_than') return {}
  const [keyword, side] = check === 'less_than' ? ['maximum', -1] : ['minimum', 1]
  const step = inclusive ? 0 : side
  if (type === 'date') return { [`${keyword}Timestamp`]: Number(value) + step }
  // Zod copies this as JSON, so a big integer is written as a snapshot has it.
  return typeof value === 'bigint' ? { [keyword]: { 'x-bigint': `${value + BigInt(step)}` } } : {}
}

function rulesOf({ check, pattern, protocol, hostname, alg }: Check): string[] {
  if (check === 'overwrite') return [check]
  const flags = pattern?.flags.replace(/[^ims]/g, '') || undefined
  return Object.entries({ flags, protocol, hostname, alg })
    .filter(([, data]) => data !== undefined)
    .map(([name, data]) => ruleText(name, data))
}

/** A default that is a scalar, and the same each time. */
function steadyDefaultOf(def: ZodDef): unknown {
  const value = def.defaultValue
  return typeof value !== 'object' && value === def.defaultValue ? value : undefined
}

/** The later stages that are being read, since one may hold its own pipe. */
const open = new Set<ZodSchema>()

/** The JSON Schema of what follows a pipe, a preprocess or a codec. */
function laterStage(out: ZodSchema): Shape | undefined {
  if (open.has(out) || out._zod.def.type === 'transform') return undefined
  open.add(out)
  try {
    return visitZod(standardOf(out)!, (schema, node) => {
      for (const note of NOTES) delete node[note]
      const { def } = schema._zod
      Object.assign(node, zodRules(schema, node), { 'x-type': def.type })
    })
  } finally {
    open.delete(out)
  }
}

/** The marks for what one node's JSON Schema does not show. */
export function zodRules({ _zod: { def } }: ZodSchema, node: Shape): Shape {
  const checks = checksOf(def)
  const rules = checks.flatMap(rulesOf)
  const later = def.out && laterStage(def.out)
  if (later) rules.push(ruleText('then', later))

  const keywords: Shape = Object.assign({}, ...checks.map((check) => keywordsOf(def.type, check)))
  const lostDefault = node.default === undefined ? steadyDefaultOf(def) : undefined
  if (typeof lostDefault === 'bigint' && node.type === 'bigint') keywords.default = `${lostDefault}`
  else if (lostDefault !== undefined) rules.push(ruleText('default', lostDefault))

  const isOwnCode = def.type === 'pipe' && !def.reverseTransform
  const refinements = checks.filter(({ check }) => check === 'custom').length + +isOwnCode
  // A wrapper's node has the marks of what it wraps.
  const inherited = (node['x-rules'] ?? []) as string[]
  return { ...keywords, ...toMarks([...new Set([...inherited, ...rules])], refinements) }
}
