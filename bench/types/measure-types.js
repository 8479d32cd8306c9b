import { settings } from '../harness/settings.js'
import { takeTurns } from '../harness/take-turns.js'
import { withWorkers } from '../harness/workers.js'
import { checkProject } from './check-project.js'
import { writeProject } from './write-project.js'

export const typedRoutes = () => (settings.quick ? 20 : 1000)

/** Each contender gains its project. It may have its own number of `routes`. */
export const withProjects = (contenders) =>
  Promise.all(
    contenders.map(async ({ routes = typedRoutes(), ...contender }) => ({
      ...contender,
      routes,
      project: await writeProject(contender.id, routes),
    })),
  )

/** Each contender gains `instantiations` and `checkTime`. */
export const measureChecks = (contenders, compiler, rounds) =>
  takeTurns(contenders, settings.quick ? 1 : rounds, ({ project }) =>
    checkProject(project.folder, compiler),
  )

/** Each contender gains the time to a `completion` after an edit. */
export function measureCompletions(contenders, plan) {
  const { warmUp, rounds } = settings.quick ? { warmUp: 1, rounds: 1 } : plan
  const jobs = contenders.map(({ id, routes, project }) => ({
    label: `editor-${id}-${routes}`,
    module: import.meta.resolve('./editor-worker.js'),
    options: project,
  }))
  return withWorkers(jobs, async (workers) => {
    const complete = (_, index) => workers[index].call('editAndComplete')
    await takeTurns(contenders, warmUp, complete)
    return takeTurns(contenders, rounds, complete)
  })
}
