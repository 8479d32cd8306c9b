import { compile, match } from 'path-to-regexp'

const spell = (pattern) => pattern.replace(/(\/:\w+)\?/, '{$1}')

/** It takes and gives a wildcard as a list of segments. */
export const toValue = (name, text) => (name === 'path' ? text.split('/') : text)

export function builder(cases) {
  const builders = cases.map(({ pattern }) => compile(spell(pattern)))
  return (index, params) => builders[index](params)
}

/** It has no router, so its users try each pattern in turn. */
export function matcher(cases) {
  const routes = cases.map(({ pattern }) => ({ pattern, test: match(spell(pattern)) }))
  return {
    match(url) {
      for (const { pattern, test } of routes) {
        const found = test(url)
        if (found) return { pattern, params: found.params }
      }
    },
    read: (found) => found,
  }
}
