import { comparison } from '../harness/comparison.js'
import { select } from '../harness/settings.js'
import { nanoseconds } from '../harness/units.js'
import { measureUrls, ROUTES } from './measure-urls.js'

const CONTENDERS = [
  { id: 'ours' },
  { id: 'ours-integers' },
  { id: 'find-my-way', name: 'find-my-way' },
  { id: 'remix', name: 'Remix route-pattern' },
  { id: 'path-to-regexp', name: 'path-to-regexp' },
]

export const title = 'Matching a URL'

export async function run() {
  const figure = {
    results: await measureUrls('match', select(CONTENDERS)),
    key: 'cpu',
    unit: nanoseconds,
    against: 'find-my-way',
  }
  return `${comparison([
    { ...figure, work: 'Matching a URL, with no schemas', target: 0.9, goal: 0.5 },
    {
      ...figure,
      work: 'The same, with integer params (TypeBox) validated by route-contract alone',
      ours: 'ours-integers',
    },
  ])}

CPU time for one path with no query, over ${ROUTES} routes. Remix takes only whole URLs, so its figure includes parsing one. path-to-regexp has no router and tries its patterns in turn.`
}
