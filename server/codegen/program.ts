import type { Plan } from '../../shared/schema/index.js'
import { typeOf } from '../../shared/values.js'
import type { Job } from './job.js'

/** Past this many functions the rest of a plan is left to the plain code. */
const MOST_FUNCTIONS = 2000

/**
 * The source of one function for each node of a plan. Nothing from a schema gets into it but
 * through `JSON.stringify`; all else is passed in as a constant.
 */
export class Program {
  private readonly constants = new Map<unknown, string>()
  private readonly functions = new Map<Plan, string>()

  constructor(readonly job: Job) {}

  /** An expression for a value. */
  constant(value: unknown): string {
    const isLiteral =
      ['string', 'boolean', 'null'].includes(typeOf(value)) || Number.isFinite(value)
    if (isLiteral) return JSON.stringify(value)
    if (!this.constants.has(value)) this.constants.set(value, `constant${this.constants.size}`)
    return this.constants.get(value)!
  }

  /** An expression that delegates a node to the plain code. */
  delegate(plan: Plan, variable: string): string {
    return `job.delegate(${this.constant(plan)}, ${variable}, depth)`
  }

  /** An expression that calls a node's own function. */
  call(plan: Plan, argument: string): string {
    if (!this.functions.has(plan)) {
      if (this.functions.size === MOST_FUNCTIONS) return this.delegate(plan, argument)
      this.functions.set(plan, `convert${this.functions.size}`)
    }
    return `${this.functions.get(plan)}(${argument}, depth)`
  }

  /**
   * Makes the function for a whole plan. It throws where `eval` is forbidden.
   *
   * @param bodyOf returns the statements of a node's function, of `value` and its `depth`
   */
  compile(root: Plan, bodyOf: (plan: Plan) => string[]): (value: unknown) => unknown {
    const lines = ["'use strict'", `return (value, depth = 0) => ${this.call(root, 'value')}`]
    // Each body may ask for further functions, which the loop then reaches too.
    for (const [plan, name] of this.functions) {
      lines.push(`function ${name}(value, depth) {`, ...bodyOf(plan), '}')
    }
    const make = new Function('job', ...this.constants.values(), lines.join('\n'))
    return make(this.job, ...this.constants.keys())
  }
}
