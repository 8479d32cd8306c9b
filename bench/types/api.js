// The API that every contender declares, handles and calls.

const GROUP_SIZE = 10

/**
 * Half the routes read and half write. Each has a `field` of its own in its schemas, so that the
 * compiler cannot reuse one route's work for the next.
 */
export const listGroups = (routes) =>
  Array.from({ length: routes / GROUP_SIZE }, (_, group) => ({
    name: `area${group}`,
    routes: Array.from({ length: GROUP_SIZE }, (_, index) => ({
      name: `items${index}`,
      writes: index % 2 === 1,
      field: `field${group * GROUP_SIZE + index}`,
    })),
  }))

/** Source text for each of a list, on lines of their own. */
export const each = (items, write) => items.map(write).join('\n')

export const importGroups = (groups, folder) =>
  each(groups, ({ name }) => `import { ${name} } from './${folder}/${name}.js'`)

export const groupNames = (groups) => groups.map(({ name }) => name).join(', ')

/** What a caller sends beside the id: a body or a query. */
export const inputFields = ({ writes, field }) =>
  writes ? `title: 'a', ${field}: 1` : `${field}: 'a'`

export const typeboxSchemas = ({ writes, field }) => ({
  params: 'id: Type.Integer()',
  input: writes
    ? `title: Type.String(), ${field}: Type.Number()`
    : `${field}: Type.String(), page: Type.Optional(Type.Integer())`,
  item: `id: Type.Integer(), ${field}: Type.String(), tags: Type.Array(Type.String())`,
})

export const zodSchemas = ({ writes, field }) => ({
  params: 'id: z.coerce.number().int()',
  input: writes
    ? `title: z.string(), ${field}: z.number()`
    : `${field}: z.string(), page: z.coerce.number().int().optional()`,
  item: `id: z.number().int(), ${field}: z.string(), tags: z.array(z.string())`,
})

/** A handler's answer, from expressions for its id and its input. */
export const itemFrom = ({ writes, field }, id, input) =>
  `{ id: ${id}, ${field}: ${input}.${writes ? 'title' : field}, tags: ['new'] }`
