const NOUNS =
  `accounts albums alerts articles assets authors badges boards books branches builds campaigns carts channels comments
  contacts coupons courses customers devices documents events groups images invoices issues jobs labels lessons members messages
  notes orders packages pages payments playlists products projects releases reports reviews sessions shipments stores tasks
  teams tickets users videos`.split(/\s+/)

/**
 * Only forms that every contender has, in route-contract's spelling. Text stands before params, for
 * those that take the first match.
 */
const SHAPES = [
  '/#',
  '/#/recent',
  '/#/search/:term?',
  '/#/:id',
  '/#/:id/edit',
  '/#/:id/history/:revisionId',
  '/#/tagged/:tag',
  '/#/:id/files/*path',
  '/#/:id/exports/:name.:ext',
  '/admin/#/settings/notifications',
  '/api/v1/orgs/:org/#/:id',
  '/api/v1/orgs/:org/#/:id/replies/:replyId',
]

/** Mostly plain, as real values are; one tag or term in four needs escapes. */
const TEXTS = {
  tag: ['fiction', 'new', 'science fiction', 'top-rated'],
  term: ['winter', undefined, 'café', 'blue'],
  path: ['readme.md', 'src/lib/index.js', 'images/2024/cover.png'],
  name: ['summary', 'q3-totals'],
  ext: ['csv', 'json', 'pdf'],
  org: ['acme', 'north-wind', 'initech'],
}

export const isInteger = (name) => name === 'id' || name.endsWith('Id')

function toCase(pattern, seed) {
  const params = {}
  const url = pattern.replace(/(\/?)[:*](\w+)\??/g, (_, slash, name) => {
    const value = isInteger(name)
      ? `${((seed + name.length) * 7919) % 100_000}`
      : TEXTS[name][seed % TEXTS[name].length]
    if (value === undefined) return ''
    params[name] = value
    return slash + value.split('/').map(encodeURIComponent).join('/')
  })
  return { pattern, params, url }
}

/** `count` routes, each with one set of params and the URL that they make. */
export function listCases(count) {
  const cases = Array.from({ length: count }, (_, index) => {
    const resource = Math.floor(index / SHAPES.length)
    const noun = NOUNS[resource % NOUNS.length] + (Math.floor(resource / NOUNS.length) || '')
    return toCase(SHAPES[index % SHAPES.length].replace('#', noun), resource)
  })
  // Strings from outside are flat, where these would be chains of their pieces.
  return JSON.parse(JSON.stringify(cases))
}
