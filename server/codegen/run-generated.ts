import type { Checker } from '../../shared/schema/check/checker.js'
import { createJob, type JobName } from './job.js'
import { Program } from './program.js'
import { writePlace } from './write-place.js'

/** What `runGenerated` gives where the plain code has to do the job. */
export const GAVE_UP = Symbol('gave up')

/**
 * Generating costs about what this many plain runs do, and most routes of a large app are seldom
 * asked.
 */
const PLAIN_RUNS = 20

type Run = (value: unknown) => unknown

/** For each job on a schema: how often it has been asked for, and then its code. */
const jobs = new WeakMap<Checker, Partial<Record<JobName, number | Run>>>()

/** Generates the code for a job. Where `eval` is forbidden, that code always gives up. */
export function generate(checker: Checker, name: JobName): Run {
  const program = new Program(createJob(checker, name))
  let run: Run
  try {
    run = program.compile(checker.plan, (plan) => writePlace(program, plan))
  } catch (error) {
    if (!(error instanceof EvalError)) throw error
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
export function runGenerated(checker: Checker, name: JobName, value: unknown): unknown {
  const known = jobs.get(checker) ?? jobs.set(checker, {}).get(checker)!
  const run = known[name] ?? 0
  if (typeof run === 'function') return run(value)
  known[name] = run < PLAIN_RUNS ? run + 1 : generate(checker, name)
  return GAVE_UP
}
