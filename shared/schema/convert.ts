import type { Issue } from '../route-error.js'
import { fits, fromExactText, scoreOf } from './fits.js'
import { merge } from './merge.js'
import {
  codecOf,
  describes,
  enter,
  isObject,
  itemOf,
  mayBeAbsent,
  propertyOf,
  restOf,
  targetOf,
  type Scope,
  type Shape,
} from './shape.js'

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
  /**
   * Leaves out undeclared properties, except from a closed object, whose reader will refuse them.
   */
  trims?: boolean
  /** Given by a side that has a validator. With it, undeclared properties are left out. */
  judge?: Judge
}

export interface Judge {
  /** Whether a wire value passes all of a shape's keywords. */
  accepts(shape: Shape, value: unknown, scope: Scope): boolean
  /** Whether no branch of a union converts a scalar. */
  isInert(union: Shape): boolean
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
/** A reader with a validator tries only the branches that it has accepted. */
const misfitIn = ({ judge, sending }: Pass): number => (judge && !sending ? 0 : MISFIT)
const AMBIGUOUS = 'would be read back as another member of its union'

/**
 * Converts a value to or from what travels: codecs run, a `Date` is ISO text and a `bigint` is
 * digits.
 *
 * A union takes its best branch. Each declared value that a branch keeps scores about one, and one
 * more where text becomes something else, so the choice loses no property or type that another has.
 */
export function convert(
  root: Shape,
  input: unknown,
  how: Pass,
  refuse: Refuse,
  rootScope: Scope = { '#': root },
): unknown {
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
      value = shape.allOf
        .filter(describes)
        .reduce((kept, member) => merge(kept, visit(member, value, pass, scope), value), value)
    } else if (!branches) value = visitValue(shape, value, pass, scope)
    else if (isObject(value) || !judge?.isInert(shape)) {
      value = visitUnion(branches, value, pass, scope)
    } else if (trials) score += judge.accepts(shape, value, scope) ? 1 : MISFIT
    else value = visitValue({}, value, pass, scope)

    const decode = codec?.Decode ?? codec?.decode
    return decode && !sending && score >= 0 ? decode(value) : value
  }

  function visitChild(
    key: string | number,
    shape: Shape | undefined,
    value: unknown,
    pass: Pass,
    scope: Scope,
  ): unknown {
    path.push(key)
    if (key === '__proto__') throw Error('cannot be a key')
    if (value === undefined) throw Error('is undefined')
    // No reader takes this many levels, and a cycle has no end.
    if (path.length > 500 && path.splice(1)) throw Error('is nested too deeply')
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
    if (trials) score += fits(shape, value) ? scoreOf(shape, value) : misfitIn(pass)

    if (!isObject(value)) {
      if (typeof value === 'number' && !isFinite(value)) throw Error('is not a finite number')
      if (!pass.sending) return value
      if (pass.text && value === null && !fits(shape, value)) throw Error('cannot be null')
      if (
        pass.text &&
        typeof value === 'string' &&
        fromExactText(shape, value) !== value &&
        fits(shape, value)
      ) {
        throw Error(AMBIGUOUS)
      }
      return typeof value === 'bigint' && !pass.cloned ? `${value}` : value
    }
    if (value instanceof Date) {
      if (isNaN(+value)) throw Error('is an invalid date')
      return pass.sending && !pass.cloned && (pass.text || !type || type === 'Date')
        ? value.toISOString()
        : value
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
    if ((!type || type === 'object') && !shape.properties && typeof value.toJSON === 'function') {
      return visit(shape, value.toJSON(), pass, scope)
    }
    if (Symbol.iterator in value) throw Error('is not a plain object or an array')
    if (!type && pass.text && pass.sending && path.length && '0' in value) {
      throw Error('would be read back as an array')
    }
    return visitObject(shape, value, pass, scope)
  }

  function visitObject(
    shape: Shape,
    value: Record<string, unknown>,
    pass: Pass,
    scope: Scope,
  ): unknown {
    const { properties = {}, required } = shape
    const kept: Record<string, unknown> =
      pass.judge || (pass.trims && shape.additionalProperties !== false) ? {} : { ...value }
    for (const key in properties) {
      const property = properties[key]
      const item = propertyOf(value, key)
      const fallback = property.default
      if (item !== undefined) kept[key] = visitChild(key, property, item, pass, scope)
      else if (fallback === undefined) {
        score += trials && required?.includes(key) && !mayBeAbsent(property) ? misfitIn(pass) : 0
      } else if (pass.defaults) {
        const before = score
        kept[key] = visitChild(
          key,
          property,
          typeof fallback === 'function' ? fallback() : fallback,
          pass,
          scope,
        )
        score = before
      }
    }
    if (shape.patternProperties || shape.additionalProperties || !shape.properties) {
      for (const key of Object.keys(value)) {
        if (value[key] === undefined || Object.hasOwn(properties, key)) continue
        const rest = restOf(shape, key)
        if (rest) kept[key] = visitChild(key, rest, value[key], pass, scope)
        // TypeBox types a record's keys as any number, but its pattern takes only some.
        else if (pass.sending && shape.patternProperties && +key) {
          throw Error(`cannot have the key ${key}`)
        }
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
        if (!pass.sending && pass.judge?.accepts(branch, value, scope) === false) {
          return { branch, score: -Infinity }
        }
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

  /** Whether the reader's own choice of branch would give back a value that is sent as `sent`. */
  function comesBack(
    sent: Outcome,
    fitting: Outcome[],
    branches: Shape[],
    value: unknown,
    pass: Pass,
    scope: Scope,
  ): boolean {
    const read = (changes?: Pass): Outcome =>
      rank(branches, sent.value, { ...pass, sending: false, ...changes }, scope)[0]
    // A scalar that several branches take, or that a reader with no validator could take for
    // another type, is simply tried.
    if (
      !isObject(value) &&
      (fitting.length > 1 || (pass.judge && sent.value === value && !codecOf(sent.branch)))
    ) {
      return read({ judge: undefined }).value === value
    }
    const { branch } = read({ skipCodecs: true })
    return (
      branch === sent.branch ||
      fitting.some(
        (other) =>
          other.branch === branch && JSON.stringify(other.value) === JSON.stringify(sent.value),
      )
    )
  }

  function visitUnion(branches: Shape[], value: unknown, pass: Pass, scope: Scope): unknown {
    const seen = isObject(value)
      ? ((known ??= new Map()).get(value) ?? known.set(value, new Map()).get(value))
      : undefined
    const outcomes: Outcome[] = seen?.get(branches) ?? rank(branches, value, pass, scope)
    seen?.set(branches, outcomes)
    let best: Outcome | undefined = outcomes[0]
    if (best.path) {
      path.push(...best.path)
      throw best.error
    }
    if (pass.sending && best.score >= 0 && !pass.skipCodecs) {
      const fitting = outcomes.filter((outcome) => outcome.score >= 0)
      best = fitting.find((outcome) => comesBack(outcome, fitting, branches, value, pass, scope))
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
