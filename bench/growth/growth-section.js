import { scaling } from '../harness/scaling.js'
import { settings } from '../harness/settings.js'
import { LONG_SAMPLE } from '../harness/take-turns.js'
import { amount, bytes, nanoseconds, whole } from '../harness/units.js'
import { OURS_ON_EXPRESS, OURS_ON_FASTIFY } from '../server/contenders.js'
import { measureRequests, measureStartUp } from '../server/measure-servers.js'
import { measureChecks, measureCompletions, withProjects } from '../types/measure-types.js'
import { measureUrls } from '../urls/measure-urls.js'

/** No growth, with room for noise. */
const FLAT = { unit: nanoseconds, limit: 1.25 }
/** No faster than the routes. */
const LINEAR = { unit: nanoseconds, limit: 10 }

export const title = 'Growth with the number of routes'

export async function run() {
  const sizes = settings.quick ? [10, 100] : [100, 1000, 10_000]
  const atEachSize = (contender) => sizes.map((routes) => ({ ...contender, routes }))
  const plan = { lives: 3, rounds: 3, warmUp: 20_000, requests: 4000 }

  const fastify = await measureRequests(atEachSize(OURS_ON_FASTIFY), plan)
  const express = await measureRequests(atEachSize(OURS_ON_EXPRESS), {
    ...plan,
    warmUp: 14_000,
    requests: 2000,
  })
  const startUp = await measureStartUp(atEachSize(OURS_ON_FASTIFY), 3)
  const build = await measureUrls('build', atEachSize({ id: 'ours', timed: sizes[0] }))
  const match = await measureUrls('match', atEachSize({ id: 'ours', timed: sizes[0] }))
  const projects = await withProjects(atEachSize({ id: 'ours' }))
  const on5 = await measureChecks(projects, 'typescript', 1)
  const on7 = await measureChecks(projects, 'typescript-7', 1)
  const editor = await measureCompletions(projects, { warmUp: 1, rounds: 3 })

  const rows = [
    { work: 'Server CPU for a request on Fastify', results: fastify, key: 'cpu', ...FLAT },
    { work: 'The same on Express', results: express, key: 'cpu', ...FLAT },
    { work: 'Building a URL', results: build, key: 'cpu', ...FLAT },
    { work: 'Matching a URL', results: match, key: 'cpu', ...FLAT },
    {
      work: 'Making a contract and its matcher, and matching each route once',
      results: match,
      key: 'firstUse',
      ...LINEAR,
    },
    { work: 'Start-up on Fastify, CPU time', results: startUp, key: 'cpu', ...LINEAR },
    {
      work: 'Resident memory after load, on Fastify',
      results: fastify,
      key: 'memory',
      ...LINEAR,
      unit: bytes,
    },
    {
      work: 'Type instantiations, TypeScript 5.9',
      results: on5,
      key: 'instantiations',
      ...LINEAR,
      unit: amount,
    },
    { work: 'Check time, TypeScript 5.9', results: on5, key: 'checkTime', ...LINEAR },
    { work: 'Check time, TypeScript 7', results: on7, key: 'checkTime', ...LINEAR },
    { work: 'Time to a completion', results: editor, key: 'completion', ...LINEAR },
  ]
  return `${scaling(
    sizes.map((routes) => `${whole(routes)} routes`),
    rows,
  )}

route-contract alone, with TypeBox. Requests and URLs go to ${sizes[0]} routes at every size, so that only the size of the contract changes. The check times, the making of a contract and anything that takes more than ${LONG_SAMPLE} s are single runs.`
}
