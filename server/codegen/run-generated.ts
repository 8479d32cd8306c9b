import type { SchemaValidator } from '../../shared/schema/validation.js'
import { createJob, type JobName } from './job.js'
import { Program } from './program.js'
import { writeFunction } from './write-function.js'

/** What `runGenerated` returns where the plain code has to do the job. */
export const GAVE_UP = Symbol('gave up')

/**
 * Generating costs about what this many plain runs do, and most routes of a large app are seldom
 * used.
 */
const PLAIN_RUNS = 20

type Run = (value: unknown) => unknown

/** For each job on a schema: how often it has run, and then its code. */
const jobs = new WeakMap<SchemaValidator, Partial<Record<JobName, number | Run>>>()

/** Generates the code for a job. If that fails, as where `eval` is forbidden, it always gives up. */
export function generate(validator: SchemaValidator, name: JobName): Run {
  const program = new Program(createJob(validator, name))
  let run: Run
  try {
    run = program.compile(validator.plan, (plan) => writeFunction(program, plan))
  } catch {
    return () => GAVE_UP
  }
  return (value) => {
    try {
      return run(value)
    } catch {
      return GAVE_UP
    }
  }
}

/** Does a job on a valid value, once a schema is in steady use. */
export function runGenerated(validator: SchemaValidator, name: JobName, value: unknown): unknown {
  const known = jobs.get(validator) ?? jobs.set(validator, {}).get(validator)!
  const run = known[name] ?? 0
  if (typeof run === 'function') return run(value)
  known[name] = run < PLAIN_RUNS ? run + 1 : generate(validator, name)
  return GAVE_UP
}
