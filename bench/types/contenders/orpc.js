import { each, groupNames, importGroups, inputFields, itemFrom, zodSchemas } from '../api.js'

function declare(group, route) {
  const { params, input, item } = zodSchemas(route)
  return `  ${route.name}: oc
    .route({ method: '${route.writes ? 'POST' : 'GET'}', path: '/${group}/${route.name}/{id}' })
    .input(z.object({ ${params}, ${input} }))
    .output(z.object({ ${item} }))
    .errors({ NOT_FOUND: { data: Problem } }),`
}

const handle = (
  group,
  route,
) => `  ${route.name}: os.${group}.${route.name}.handler(async ({ input, errors }) => {
    if (input.id < 0) throw errors.NOT_FOUND({ data: { message: 'Not found' } })
    return ${itemFrom(route, 'input.id', 'input')}
  }),`

export const groupFiles = ({ name, routes }) => ({
  [`contract/${name}.ts`]: `import { oc } from '@orpc/contract'
import { z } from 'zod-4'
import { Problem } from '../problem.js'
export const ${name} = {
${each(routes, (route) => declare(name, route))}
}`,
  [`handlers/${name}.ts`]: `import { os } from '../implementer.js'
export const ${name} = {
${each(routes, (route) => handle(name, route))}
}`,
})

export const rootFiles = (groups) => ({
  'problem.ts': `import { z } from 'zod-4'
export const Problem = z.object({ message: z.string() })`,
  'contract.ts': `${importGroups(groups, 'contract')}
export const contract = { ${groupNames(groups)} }`,
  'implementer.ts': `import { implement } from '@orpc/server'
import { contract } from './contract.js'
export const os = implement(contract)`,
  'server.ts': `import { OpenAPIHandler } from '@orpc/openapi/fastify'
import { os } from './implementer.js'
${importGroups(groups, 'handlers')}
export const handler = new OpenAPIHandler(os.router({ ${groupNames(groups)} }))`,
  'client.ts': `import { createORPCClient } from '@orpc/client'
import type { ContractRouterClient } from '@orpc/contract'
import { OpenAPILink } from '@orpc/openapi-client/fetch'
import { contract } from './contract.js'
export { isDefinedError, safe } from '@orpc/client'
export const api: ContractRouterClient<typeof contract> = createORPCClient(new OpenAPILink(contract, { url: '/api' }))`,
})

export const clientImport = '{ api, isDefinedError, safe }'

export const call = (group, route, fields = inputFields(route)) => ({
  send: `const result = await safe(api.${group.name}.${route.name}({ id: 1, ${fields} }))`,
  otherwise:
    'if (result.error) return isDefinedError(result.error) ? result.error.data.message : undefined',
  body: 'result.data',
})
