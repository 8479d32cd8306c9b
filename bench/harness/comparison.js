import { table } from './markdown.js'
import { times } from './units.js'

const NONE = '–'

export const verdict = (holds) => (holds ? 'holds' : '**missed**')

/**
 * One row. `results` are contenders with their samples' medians, and `key` names the one to show.
 * `target` and `goal` are multiples of the contender `against`, or plain values if the figure is
 * `absolute`.
 */
function toRow({ work, results, key, unit, ours = 'ours', against, target, goal, absolute }) {
  const own = results.find(({ id }) => id === ours)?.[key]
  const base = results.find(({ id }) => id === against)
  const peers = results.filter(({ id }) => !id.startsWith('ours'))
  const ratio = own !== undefined && base ? own / base[key] : undefined
  const judged = absolute ? own : ratio
  const judge = (limit) => {
    if (limit === undefined) return NONE
    return `${absolute ? unit(limit) : `${limit} ×`}${judged === undefined ? '' : `: ${verdict(judged <= limit)}`}`
  }
  return [
    work,
    own === undefined ? NONE : unit(own),
    peers
      .map((peer) => `${peer.name}${peer.schemas ? ` (${peer.schemas})` : ''} ${unit(peer[key])}`)
      .join('; ') || NONE,
    ratio === undefined ? NONE : `${times(ratio)} ${base.name}`,
    judge(target),
    judge(goal),
  ]
}

/** Figures beside their peers, as a Markdown table. Less is better in each. */
export const comparison = (figures) =>
  table(['Work', 'route-contract', 'Peers', 'Ratio', 'Target', 'Goal'], figures.map(toRow))
