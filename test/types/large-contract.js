// Source text for a large application. Each route has a param, a query or a body, and two
// responses.

const GROUP_SIZE = 20

const SCHEMAS = `import { Type } from '@sinclair/typebox'
import { defineContract, route } from 'route-contract'
const Problem = Type.Object({ message: Type.String() })
`

const range = (count) => Array.from({ length: count }, (_, index) => index)
const groupsOf = (count) =>
  range(count / GROUP_SIZE).map((group) =>
    range(GROUP_SIZE).map((index) => group * GROUP_SIZE + index),
  )

// Each route has schemas of its own, so that the compiler can share no work between them.
function declareRoute(index, prefix) {
  const input =
    index % 2
      ? `body: Type.Object({ title${index}: Type.String(), count: Type.Integer() })`
      : `query: Type.Object({ q${index}: Type.String(), page: Type.Optional(Type.Integer()) })`
  const responses = `{ 200: Type.Object({ id: Type.Integer(), name${index}: Type.String() }), 404: Problem }`
  return `r${index}: route.${index % 2 ? 'post' : 'get'}('${prefix}/r${index}/:id', { params: Type.Object({ id: Type.Integer() }), ${input}, responses: ${responses} }),`
}

const declareGroup = (indexes, group) =>
  `defineContract({\n${indexes.map((index) => declareRoute(index, '')).join('\n')}\n}, { prefix: '/g${group}' })`

export const flatContract = (count) =>
  `${SCHEMAS}export const contract = defineContract({\n${range(count)
    .map((index) => declareRoute(index, `/g${Math.floor(index / GROUP_SIZE)}`))
    .join('\n')}\n})\n`

export const groupedContract = (count) =>
  `${SCHEMAS}export const contract = defineContract({\n${groupsOf(count)
    .map((indexes, group) => `g${group}: ${declareGroup(indexes, group)},`)
    .join('\n')}\n})\n`

/** The same groups, each exported alone and joined under a type that only names them. */
export function splitContract(count) {
  const names = groupsOf(count).map((_, group) => `g${group}`)
  return `${SCHEMAS}import type { Contract } from 'route-contract'
${groupsOf(count)
  .map((indexes, group) => `export const g${group} = ${declareGroup(indexes, group)}`)
  .join('\n')}
export type Groups = { ${names.map((name) => `${name}: typeof ${name}`).join('; ')} }
export const contract: Contract<Groups> = defineContract({ ${names.join(', ')} })
`
}

const handleRoute = (index) =>
  `r${index}: async (request, reply) => request.params.id ? { id: request.params.id, name${index}: request.${index % 2 ? `body.title${index}` : `query.q${index}`} } : reply.code(404).send({ message: 'No' }),`

/** Handlers for `groupedContract`. */
export const handlers = (count) => `import { fastifyContract } from 'route-contract/fastify'
import { contract } from './contract.js'
export const plugin = fastifyContract(contract, {
${groupsOf(count)
  .map((indexes, group) => `g${group}: {\n${indexes.map(handleRoute).join('\n')}\n},`)
  .join('\n')}
})
`

const callRoute = (index, group) => `export async function call${index}() {
  const result = await api.g${group}.r${index}({ params: { id: 1 }, ${index % 2 ? `body: { title${index}: 'a', count: 1 }` : `query: { q${index}: 'a' }`} })
  return result.status === 200 ? result.body.name${index} : result.body.message
}`

/** A call to each route of `groupedContract`. */
export const calls = (count) => `import { createClient } from 'route-contract/client'
import { contract } from './contract.js'
const api = createClient(contract)
${groupsOf(count)
  .flatMap((indexes, group) => indexes.map((index) => callRoute(index, group)))
  .join('\n')}
`
