import { each, importGroups, inputFields, itemFrom, zodSchemas } from '../api.js'

const part = (route) => (route.writes ? 'json' : 'query')
const method = (route) => (route.writes ? 'post' : 'get')

/** Hono infers the responses from the handler, so they have no schemas. */
function handle(route) {
  const { params, input } = zodSchemas(route)
  return `  .${method(route)}('/${route.name}/:id', zValidator('param', z.object({ ${params} })), zValidator('${part(route)}', z.object({ ${input} })), (c) => {
    const { id } = c.req.valid('param')
    if (id < 0) return c.json({ message: 'Not found' }, 404)
    return c.json(${itemFrom(route, 'id', `c.req.valid('${part(route)}')`)}, 200)
  })`
}

/**
 * The validator imports its types from `zod`, which in bench/ is the version 3 that ts-rest needs.
 */
export const paths = Object.fromEntries(
  ['v3', 'v4', 'v4/core'].map((entry) => [`zod/${entry}`, `zod-4/${entry}/index.d.cts`]),
)

export const groupFiles = ({ name, routes }) => ({
  [`handlers/${name}.ts`]: `import { zValidator } from '@hono/zod-validator'
import { Hono } from 'hono'
import { z } from 'zod-4'
export const ${name} = new Hono()
${each(routes, handle)}`,
})

/** For large apps Hono's guide advises a client for each sub-app. */
export const rootFiles = (groups) => ({
  'server.ts': `import { Hono } from 'hono'
${importGroups(groups, 'handlers')}
export const app = new Hono()
${each(groups, ({ name }) => `app.route('/${name}', ${name})`)}`,
  'client.ts': `import { hc } from 'hono/client'
${importGroups(groups, 'handlers')}
${each(groups, ({ name }) => `export const ${name}Client = hc<typeof ${name}>('/api/${name}')`)}`,
})

export const clientImport = '* as api'

export const call = (group, route, fields = inputFields(route)) => ({
  send: `const result = await api.${group.name}Client.${route.name}[':id'].$${method(route)}({ param: { id: '1' }, ${part(route)}: { ${fields} } })`,
  otherwise:
    'if (result.status !== 200) return result.status === 404 ? (await result.json()).message : undefined',
  body: '(await result.json())',
})
