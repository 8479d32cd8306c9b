import { each, groupNames, importGroups, inputFields, itemFrom, zodSchemas } from '../api.js'

const part = (route) => (route.writes ? 'body' : 'query')

function declare(route) {
  const { params, input, item } = zodSchemas(route)
  return `  ${route.name}: {
    method: '${route.writes ? 'POST' : 'GET'}',
    path: '/${route.name}/:id',
    pathParams: z.object({ ${params} }),
    ${part(route)}: z.object({ ${input} }),
    responses: { 200: z.object({ ${item} }), 404: Problem },
  },`
}

const handle = (route) => `  ${route.name}: async ({ params, ${part(route)} }) => {
    if (params.id < 0) return { status: 404, body: { message: 'Not found' } }
    return { status: 200, body: ${itemFrom(route, 'params.id', part(route))} }
  },`

export const groupFiles = ({ name, routes }) => ({
  [`contract/${name}.ts`]: `import { initContract } from '@ts-rest/core'
import { z } from 'zod'
import { Problem } from '../problem.js'
export const ${name} = initContract().router({
${each(routes, declare)}
}, { pathPrefix: '/${name}' })`,
  [`handlers/${name}.ts`]: `import { initServer } from '@ts-rest/fastify'
import { contract } from '../contract.js'
export const ${name} = initServer().router(contract.${name}, {
${each(routes, handle)}
})`,
})

export const rootFiles = (groups) => ({
  'problem.ts': `import { z } from 'zod'
export const Problem = z.object({ message: z.string() })`,
  'contract.ts': `import { initContract } from '@ts-rest/core'
${importGroups(groups, 'contract')}
export const contract = initContract().router({ ${groupNames(groups)} })`,
  'server.ts': `import { initServer } from '@ts-rest/fastify'
import Fastify from 'fastify'
import { contract } from './contract.js'
${importGroups(groups, 'handlers')}
const server = initServer()
Fastify().register(server.plugin(server.router(contract, { ${groupNames(groups)} })))`,
  'client.ts': `import { initClient } from '@ts-rest/core'
import { contract } from './contract.js'
export const api = initClient(contract, { baseUrl: '/api' })`,
})

export const call = (group, route, fields = inputFields(route)) => ({
  send: `const result = await api.${group.name}.${route.name}({ params: { id: 1 }, ${part(route)}: { ${fields} } })`,
  otherwise:
    'if (result.status !== 200) return result.status === 404 ? result.body.message : undefined',
  body: 'result.body',
})
