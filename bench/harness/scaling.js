import { verdict } from './comparison.js'
import { table } from './markdown.js'
import { times } from './units.js'

/**
 * How costs grow, as a Markdown table. A row has one result for each size, and no step between two
 * may pass `limit`.
 */
export function scaling(sizes, rows) {
  return table(
    ['Work', ...sizes, 'Steps', 'Limit for a step'],
    rows.map(({ work, results, key, unit, limit }) => {
      const values = results.map((result) => result[key])
      const steps = values.slice(1).map((value, index) => value / values[index])
      return [
        work,
        ...values.map(unit),
        steps.map(times).join(', '),
        `${limit} ×: ${verdict(steps.every((step) => step <= limit))}`,
      ]
    }),
  )
}
