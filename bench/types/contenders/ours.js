import { each, groupNames, importGroups, inputFields, itemFrom, typeboxSchemas } from '../api.js'

const part = (route) => (route.writes ? 'body' : 'query')

function declare(route) {
  const { params, input, item } = typeboxSchemas(route)
  return `  ${route.name}: route.${route.writes ? 'post' : 'get'}('/${route.name}/:id', {
    params: Type.Object({ ${params} }),
    ${part(route)}: Type.Object({ ${input} }),
    responses: { 200: Type.Object({ ${item} }), 404: Problem },
  }),`
}

const handle = (route) => `  ${route.name}: async (request, reply) => {
    if (request.params.id < 0) return reply.code(404).send({ message: 'Not found' })
    return ${itemFrom(route, 'request.params.id', `request.${part(route)}`)}
  },`

export const groupFiles = ({ name, routes }) => ({
  [`contract/${name}.ts`]: `import { Type } from '@sinclair/typebox'
import { defineContract, route } from 'route-contract'
import { Problem } from '../problem.js'
export const ${name} = defineContract({
${each(routes, declare)}
}, { prefix: '/${name}' })`,
  [`handlers/${name}.ts`]: `import type { FastifyHandlers } from 'route-contract/fastify'
import type { contract } from '../contract.js'
export const ${name}: FastifyHandlers<typeof contract.${name}> = {
${each(routes, handle)}
}`,
})

export const rootFiles = (groups) => ({
  'problem.ts': `import { Type } from '@sinclair/typebox'
export const Problem = Type.Object({ message: Type.String() })`,
  'contract.ts': `import { defineContract } from 'route-contract'
${importGroups(groups, 'contract')}
export const contract = defineContract({ ${groupNames(groups)} })`,
  'server.ts': `import Fastify from 'fastify'
import { fastifyContract } from 'route-contract/fastify'
import { contract } from './contract.js'
${importGroups(groups, 'handlers')}
Fastify().register(fastifyContract(contract, { ${groupNames(groups)} }))`,
  'client.ts': `import { createClient } from 'route-contract/client'
import { contract } from './contract.js'
export const api = createClient(contract, { baseUrl: '/api' })`,
})

export const call = (group, route, fields = inputFields(route)) => ({
  send: `const result = await api.${group.name}.${route.name}({ params: { id: 1 }, ${part(route)}: { ${fields} } })`,
  otherwise: 'if (result.status !== 200) return result.body.message',
  body: 'result.body',
})
