import { comparison } from '../harness/comparison.js'
import { select } from '../harness/settings.js'
import { nanoseconds } from '../harness/units.js'
import { measureBodies } from './measure-bodies.js'

export const title = 'Realistic bodies on Fastify'

const CONTENDERS = [
  { id: 'ours', app: 'ours', library: 'typebox' },
  { id: 'plain', app: 'plain', name: 'plain Fastify', schemas: 'TypeBox' },
  { id: 'ours-zod', app: 'ours', library: 'zod' },
  { id: 'orpc', app: 'orpc', name: 'oRPC', schemas: 'Zod 4' },
  { id: 'ts-rest', app: 'ts-rest', name: 'ts-rest', schemas: 'Zod 3' },
]

export async function run() {
  const figures = (await measureBodies(select(CONTENDERS))).flatMap(({ title, results }) => {
    const only = (...ids) => ({
      results: results.filter(({ id }) => ids.includes(id)),
      key: 'cpu',
      unit: nanoseconds,
      goal: 0.8,
    })
    return [
      { ...only('ours', 'plain'), work: `${title}, TypeBox`, against: 'plain', target: 1.15 },
      {
        ...only('ours-zod', 'orpc', 'ts-rest'),
        work: `${title}, Zod`,
        ours: 'ours-zod',
        against: 'orpc',
        target: 1,
      },
    ]
  })
  return `${comparison(figures)}

Server CPU for a request, with each contender's response check on. Plain Fastify's serializer checks only part of a schema.`
}
