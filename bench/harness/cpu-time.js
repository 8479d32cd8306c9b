/** The CPU time that this process has used, in nanoseconds, on all its threads. */
export function cpuTime() {
  const { user, system } = process.cpuUsage()
  return (user + system) * 1000
}

/** Repeats `work` for about this much CPU time, and gives the nanoseconds of one run. */
export function timeRepeated(work, milliseconds) {
  const start = cpuTime()
  let runs = 0
  let spent = 0
  while (spent < milliseconds * 1e6) {
    // Batches grow with the count so far, which keeps the clock's own cost out of the figure.
    const batch = (runs >> 2) + 1
    for (let run = 0; run < batch; run++) work()
    runs += batch
    spent = cpuTime() - start
  }
  return spent / runs
}
