import type { Issue } from '../route-error.js'
import { fits, fromExactText } from './fits.js'
import { codecOf, enter, isObject, itemOf, propertyOf, restOf, targetOf, type Scope, type Shape } from './shape.js'

/** One direction of travel, and how to go. */
export interface Pass {
  /** From the program's values to the wire's. Otherwise the reverse. */
  sending?: boolean
  /** The wire is a URL, a form or a header, where numbers and booleans are text. */
  text?: boolean
  /** The wire is history state, which holds dates and big integers as they are. */
  cloned?: boolean
  skipCodecs?: boolean
  defaults?: boolean
  /** Given by a side that has a validator. With it, undeclared properties are left out. */
  judge?: Judge
}

export interface Judge {
  /** Whether a wire value passes all of a shape's keywords. */
  accepts(shape: Shape, value: unknown, scope: Scope): boolean
  /** Whether no branch of a union converts a scalar. */
  isInert(union: Shape): boolean
  /** Joins what the members of an intersection each kept. */
  merge(kept: unknown, more: unknown): unknown
}

/** Gets a value that cannot be converted, and throws or returns its replacement. */
export type Refuse = (path: Issue['path'], message: string) => unknown

interface Outcome {
  branch: Shape
  score: number
  value?: unknown
  /** What the branch threw, and where. */
  error?: unknown
  path?: Issue['path']
}

const MISFIT = -1e9
const AMBIGUOUS = 'would be read back as another member of its union'

/**
 * Converts a value to or from what travels: codecs run, a `Date` is ISO text and a `bigint` is digits.
 *
 * A union takes its best branch. Each declared value that a branch keeps scores one, and one more
 * where text becomes something else, so no branch loses a property or a type that another has.
 */
export function convert(root: Shape, input: unknown, how: Pass, refuse: Refuse, rootScope: Scope = { '#': root }): unknown {
  const path: Issue['path'] = []
  let score = 0
  let trials = 0
  // Without this, a recursive union would try 2^depth branches.
  let known: Map<unknown, Map<Shape[], Outcome[]>> | undefined

  function visit(shape: Shape = {}, value: unknown, pass: Pass, scope: Scope): unknown {
    if (value === null && shape.nullable) return value
    const codec = pass.skipCodecs ? undefined : codecOf(shape)
    const branches = shape.anyOf ?? shape.oneOf
    const { sending, judge } = pass
    scope = enter(shape, scope)
    if (codec && sending) {
      value = (codec.Encode ?? codec.encode)!(value)
      score -= 0.5
    }

    if (shape.$ref) value = visit(targetOf(shape, scope), value, pass, scope)
    else if (shape.allOf) {
      value = judge
        ? shape.allOf.map((member) => visit(member, value, pass, scope)).reduce(judge.merge)
        : shape.allOf.reduce((kept, member) => visit(member, kept, pass, scope), value)
    } else if (!branches) value = visitValue(shape, value, pass, scope)
    else if (isObject(value) || !judge?.isInert(shape)) value = visitUnion(branches, value, pass, scope)
    else if (trials) score += judge.accepts(shape, value, scope) ? 1 : MISFIT
    else value = visitValue({}, value, pass, scope)

    const decode = codec?.Decode ?? codec?.decode
    return decode && !sending && score >= 0 ? decode(value) : value
  }

  function visitChild(key: string | number, shape: Shape | undefined, value: unknown, pass: Pass, scope: Scope): unknown {
    path.push(key)
    if (key === '__proto__') throw Error('cannot be a key')
    if (value === undefined) throw Error('is undefined')
    value = visit(shape, value, pass, scope)
    path.pop()
    return value
  }

  function visitValue(shape: Shape, value: unknown, pass: Pass, scope: Scope): unknown {
    const { type } = shape
    if (!pass.sending && !isObject(value) && value !== null) {
      const wire = pass.text ? `${value}` : value
      value = wire
      if (typeof wire === 'string') {
        if (type === 'Date' && /^[+-]?\d{4,6}-\d\d-\d\d(T|$)/i.test(wire)) value = new Date(wire)
        else if (type === 'bigint' && /^-?\d+$/.test(wire)) value = BigInt(wire)
        else if (pass.text) value = fromExactText(shape, wire)
        if (value !== wire) score++
      }
    }
    if (trials) score += fits(shape, value) ? 1 : MISFIT

    if (!isObject(value)) {
      if (typeof value === 'number' && !isFinite(value)) throw Error('is not a finite number')
      if (!pass.sending) return value
      if (pass.text && typeof value === 'string' && fromExactText(shape, value) !== value && fits(shape, value)) throw Error(AMBIGUOUS)
      return typeof value === 'bigint' && !pass.cloned ? `${value}` : value
    }
    if (value instanceof Date) {
      if (isNaN(+value)) throw Error('is an invalid date')
      return pass.sending && !pass.cloned && (pass.text || !type || type === 'Date') ? value.toISOString() : value
    }
    if (Array.isArray(value)) {
      // An array where none is declared must not carry its objects past the filter.
      const closed = type && !type.includes('array') ? { type: 'null' } : undefined
      const items = []
      for (let index = 0; index < value.length; index++) {
        items.push(visitChild(index, itemOf(shape, index) ?? closed, value[index], pass, scope))
      }
      return items
    }
    if (type === 'file' || (!type && pass.cloned)) return value
    if (!type && typeof value.toJSON === 'function') return visit(shape, value.toJSON(), pass, scope)
    if (Symbol.iterator in value) throw Error('is not a plain object or an array')
    return visitObject(shape, value, pass, scope)
  }

  function visitObject(shape: Shape, value: Record<string, unknown>, pass: Pass, scope: Scope): unknown {
    const { properties = {}, required } = shape
    const kept: Record<string, unknown> = pass.judge ? {} : { ...value }
    for (const key in properties) {
      const property = properties[key]
      const item = propertyOf(value, key)
      const fallback = property.default
      if (item !== undefined) kept[key] = visitChild(key, property, item, pass, scope)
      else if (fallback === undefined) score += trials && required?.includes(key) ? MISFIT : 0
      else if (pass.defaults) {
        const before = score
        kept[key] = visitChild(key, property, typeof fallback === 'function' ? fallback() : fallback, pass, scope)
        score = before
      }
    }
    if (shape.patternProperties || shape.additionalProperties || !shape.type) {
      for (const key of Object.keys(value)) {
        const rest = value[key] !== undefined && !Object.hasOwn(properties, key) && restOf(shape, key)
        if (rest) kept[key] = visitChild(key, rest, value[key], pass, scope)
      }
    }
    return kept
  }

  /** Tries each branch, and gives the outcomes, best first. */
  function rank(branches: Shape[], value: unknown, pass: Pass, scope: Scope): Outcome[] {
    const before = score
    const depth = path.length
    trials++
    const outcomes = branches.map((branch): Outcome => {
      score = 0
      try {
        if (!pass.sending && pass.judge?.accepts(branch, value, scope) === false) return { branch, score: -Infinity }
        const converted = visit(branch, value, pass, scope)
        if (pass.sending && pass.judge?.accepts(branch, converted, scope) === false) score += MISFIT
        return { branch, value: converted, score }
      } catch (error) {
        return { branch, score: -1, error, path: path.splice(depth) }
      }
    })
    trials--
    score = before
    return outcomes.sort((a, b) => b.score - a.score || 0)
  }

  function visitUnion(branches: Shape[], value: unknown, pass: Pass, scope: Scope): unknown {
    const seen = isObject(value) ? ((known ??= new Map()).get(value) ?? known.set(value, new Map()).get(value)) : undefined
    const outcomes: Outcome[] = seen?.get(branches) ?? rank(branches, value, pass, scope)
    seen?.set(branches, outcomes)
    let best: Outcome | undefined = outcomes[0]
    if (best.path) {
      path.push(...best.path)
      throw best.error
    }
    if (pass.sending && best.score >= 0 && !pass.cloned && !pass.skipCodecs) {
      // Send only what the reader's own choice of branch gives back.
      const fitting = outcomes.filter((outcome) => outcome.score >= 0)
      best = fitting.find(({ branch, value: wire }) => {
        const read = rank(branches, wire, { ...pass, sending: false, skipCodecs: true }, scope)[0].branch
        return read === branch || fitting.some((other) => other.branch === read && JSON.stringify(other.value) === JSON.stringify(wire))
      })
      if (!best) throw Error(AMBIGUOUS)
    }
    if (trials) score += best.score
    return best.value
  }

  try {
    return visit(root, input, how, rootScope)
  } catch (error) {
    return refuse(path, error instanceof Error ? error.message : `${error}`)
  }
}
