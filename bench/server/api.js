// The API that every server implements.

const LOADED_ROUTES = 100

/**
 * Each route's schemas have their own `maxLength`, so that no contender can compile one and reuse
 * it for all.
 */
export const listRoutes = (count) =>
  Array.from({ length: count }, (_, index) => ({
    name: `route${index}`,
    base: `/area${Math.floor(index / 10)}/items${index % 10}`,
    maxLength: 100 + index,
  }))

/** A handler's whole work. The id 0 gives an answer that breaks the response schema. */
export const answer = (name, id, { q, page }) =>
  id === 0 ? { id } : { id, title: `${name}: ${q}`, page, tags: ['new', 'paperback'] }

export const toExchange = ({ name, base }, index) => ({
  path: `${base}/${index + 1}?q=winter&page=2`,
  expected: { id: index + 1, title: `${name}: winter`, page: 2, tags: ['new', 'paperback'] },
})

/** The requests of the load: as many routes, spread evenly, whatever their number. */
export const listLoad = (count) =>
  listRoutes(count)
    .map(toExchange)
    .filter((_, index) => index % Math.ceil(count / LOADED_ROUTES) === 0)
