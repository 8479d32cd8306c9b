import { fork } from 'node:child_process'
import { join } from 'node:path'
import { SCRATCH } from './paths.js'
import { settings } from './settings.js'

const CALL_TIMEOUT = 300_000

function startWorker(label, flags = []) {
  const profile = [
    '--cpu-prof',
    `--cpu-prof-dir=${join(SCRATCH, 'profiles')}`,
    `--cpu-prof-name=${label}.cpuprofile`,
  ]
  const child = fork(join(import.meta.dirname, 'worker.js'), {
    execArgv: [...flags, ...(settings.profile ? profile : [])],
    env: { ...process.env, NODE_ENV: 'production' },
  })
  const exited = new Promise((resolve) =>
    child.once('exit', (code, signal) => resolve(signal ?? code)),
  )
  return {
    async call(method, ...args) {
      const timer = setTimeout(() => child.kill(), CALL_TIMEOUT)
      const answered = new Promise((resolve) => child.once('message', resolve))
      // A failure to send means that the process has ended, which `exited` reports.
      child.send({ method, args }, () => {})
      const { result, error } = await Promise.race([
        answered,
        exited.then((reason) => ({ error: `ended with ${reason} during ${method}` })),
      ])
      clearTimeout(timer)
      if (error) throw new Error(`${label}: ${error}`)
      return result
    },
    stop() {
      if (child.connected) child.disconnect()
      return exited
    },
  }
}

/**
 * Gives each job a process of its own, so that no contender shares a heap or compiled code with
 * another, and ends them after `use`.
 *
 * A job is `{ label, module, options, flags }`, where `flags` are Node's. The module's `setUp(options)` returns the methods that
 * `worker.call(method, ...args)` reaches.
 */
export async function withWorkers(jobs, use) {
  const workers = []
  try {
    for (const { label, module, options, flags } of jobs) {
      workers.push(startWorker(label, flags))
      await workers.at(-1).call('setUp', module, options)
    }
    return await use(workers)
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()))
  }
}
