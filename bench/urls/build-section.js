import { comparison } from '../harness/comparison.js'
import { select } from '../harness/settings.js'
import { nanoseconds } from '../harness/units.js'
import { measureUrls, ROUTES } from './measure-urls.js'

const CONTENDERS = [
  { id: 'ours' },
  { id: 'ours-integers' },
  { id: 'path-to-regexp', name: 'path-to-regexp' },
  { id: 'remix', name: 'Remix route-pattern' },
]

export const title = 'Building a URL'

export async function run() {
  const figure = {
    results: await measureUrls('build', select(CONTENDERS)),
    key: 'cpu',
    unit: nanoseconds,
    against: 'path-to-regexp',
  }
  return `${comparison([
    { ...figure, work: 'Building a URL, with no schemas', target: 0.9, goal: 0.5 },
    {
      ...figure,
      work: 'The same, with integer params (TypeBox) for route-contract alone',
      ours: 'ours-integers',
    },
  ])}

CPU time for one URL, over ${ROUTES} routes: plain text, one to three params, optional, wildcard and mixed segments. Every contender parses its patterns beforehand.`
}
