// The compiler and the run time each have a parser and a builder. This test runs one on generated
// input, writes its answers down as types, and compiles them.

import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { createUrlBuilder, href, route, RouteError, slicePattern, tryHref } from 'route-contract'
import t from 'tap'
import { parsePattern } from '../../dist/shared/pattern/parse-pattern.js'
import { createProject, TYPESCRIPT } from '../support/type-project.js'

t.setTimeout(300_000)

const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 11, numRuns })
const quote = JSON.stringify
const joined = (piece, separator, maxLength, minLength = 0) =>
  fc.array(piece, { minLength, maxLength }).map((pieces) => pieces.join(separator))

const ASCII = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 32 + index))
const name = fc.constantFrom('a', 'b', 'id', 'id2', '_x', 'Name', 'toString', 'c', 'd', 'e')
const text = fc.constantFrom(
  'a',
  'v1',
  '-',
  '.',
  '...',
  '@',
  '::',
  ' ',
  'é',
  '100%',
  '+',
  '(x)',
  '$&',
  '[',
  '"',
  '😀',
)
const soundSegment = fc.oneof(
  text,
  name.map((given) => `:${given}`),
  name.map((given) => `:${given}?`),
  joined(
    fc.oneof(
      text,
      fc.tuple(name, text).map(([given, after]) => `:${given}${after}`),
    ),
    '',
    3,
    1,
  ),
)
const sound = fc
  .tuple(fc.array(soundSegment, { maxLength: 5 }), fc.constantFrom([], [], [''], ['*rest'], ['*a']))
  .map((parts) => `/${parts.flat().join('/')}`)
const noise = fc.constantFrom(
  ...'/:*?#%\\{}().+1',
  '::',
  '..',
  '%41',
  '%4',
  ':__proto__',
  '/*__proto__',
  ':a',
  '/:f?/:g?/:h?/:i?',
  '*w',
)
const damaged = fc
  .tuple(sound, fc.nat(), noise)
  .map(
    ([pattern, at, added]) =>
      pattern.slice(0, at % (pattern.length + 1)) +
      added +
      pattern.slice(at % (pattern.length + 1)),
  )
const patterns = [
  ...new Set(
    sample(
      fc.oneof(
        sound,
        damaged,
        joined(noise, '', 4).map((rest) => `/${rest}`),
      ),
      700,
    ),
  ),
].filter((pattern) => pattern.isWellFormed())

const value = fc.oneof(
  fc.string({ minLength: 1, maxLength: 12 }),
  joined(fc.constantFrom('/', '/', 'a', ' ', '%2F'), '', 6),
  fc.constantFrom(0, 7, -3, 1.5, 1e21, 1e-7, 'é', '日本/語', 'a\tb'),
)
const values = sample(value, 3000)
const hashes = sample(fc.option(fc.string({ maxLength: 5 }), { nil: undefined, freq: 2 }), 700)

function isAccepted(attempt) {
  try {
    attempt()
    return true
  } catch (error) {
    if (!(error instanceof RouteError)) throw error
    return !/^INVALID_(PATTERN|CONTRACT)$/.test(error.code)
  }
}

const counts = { refused: 0, valid: 0, exact: 0, widened: 0, paths: 0 }

/**
 * The compiler must give the very literal for printable ASCII, and otherwise a type that holds it.
 */
function checkBuilt(pattern, input, built) {
  const exact = /^[ -~]*$/.test(pattern + Object.values(input.params).join(''))
  counts[exact ? 'exact' : 'widened']++
  const call = `href(${quote(pattern)}, ${quote(input)})`
  return exact
    ? `typeOf(${call}).is<${quote(built)}>(true)`
    : `{ const built = ${call}; const real: typeof built = ${quote(built)} }`
}

function checkPattern(pattern, index) {
  const lines = []
  const declare = `route.get(${quote(pattern)})`
  if (!isAccepted(() => route.get(pattern))) {
    counts.refused++
    lines.push('// @ts-expect-error Invalid pattern', declare)
    // A bare pattern may repeat a name, so it is judged apart.
    const bare = `href(${quote(pattern)}, {} as never)`
    return [
      ...lines,
      ...(isAccepted(() => href(pattern)) ? [] : ['// @ts-expect-error Invalid pattern']),
      bare,
    ]
  }
  counts.valid++
  const segments = parsePattern(pattern)
  const params = segments.flatMap(({ names, mark }) =>
    names.map((given) => ({ given, optional: mark === '?' })),
  )
  lines.push(
    declare,
    `same<PathPatternParams<${quote(pattern)}>, { ${params.map(({ given, optional }) => `${given}${optional ? '?' : ''}: string`).join('; ')} }>(true)`,
  )

  const kept = params.filter(
    ({ given, optional }, at) => !optional || given in {} || (index + at) % 3,
  )
  const input = {
    params: Object.fromEntries(kept.map(({ given }) => [given, values.pop()])),
    hash: hashes[index],
  }
  const built = tryHref(pattern, input)
  if (built === undefined) return lines
  lines.push(checkBuilt(pattern, input, built))

  const path = built.split('#')[0]
  for (const candidate of [path, `${path}x`, `/x${path}`, `${path}/x`].filter(
    (given) => !given.includes('//'),
  )) {
    const found = isFound(pattern, candidate)
    // The compiler cannot spell the escapes of text outside ASCII, so there it takes any.
    if (!found && /[^ -~]/.test(pattern)) continue
    counts.paths++
    lines.push(
      `same<MatchesPathPatternLax<${quote(candidate)}, ${quote(pattern)}>, ${found}>(true)`,
    )
  }
  return lines
}

function isFound(pattern, path) {
  try {
    return !!createUrlBuilder({ only: pattern })(path)
  } catch (error) {
    return error.code !== 'UNKNOWN_ROUTE'
  }
}

const long = (piece, count) => ({ params: { a: piece.repeat(count) } })
const slices = sample(
  fc.tuple(sound, fc.integer({ min: -7, max: 7 }), fc.integer({ min: -7, max: 7 })),
  40,
)

const source = [
  "import { href, route, slicePattern, type EncodeURIComponent, type MatchesPathPatternLax, type PathPatternParams } from 'route-contract'",
  "import { same, typeOf } from './same.js'",
  ...patterns.flatMap(checkPattern),
  `same<EncodeURIComponent<${quote(ASCII)}>, ${quote(encodeURIComponent(ASCII))}>(true)`,
  checkBuilt('/:a', long('a b', 1000), href('/:a', long('a b', 1000))),
  `typeOf(href('/x/:a', ${quote(long('a b', 3000))})).is<\`/x/\${string}\`>(true)`,
  `typeOf(href('/x/*a', ${quote(long('a/', 3000))})).is<\`/x/\${string}\`>(true)`,
  ...slices.map(
    (given) =>
      `typeOf(slicePattern(${given.map((part) => quote(part))})).is<${quote(slicePattern(...given))}>(true)`,
  ),
].join('\n')

t.ok(
  Object.values(counts).every((count) => count > 40),
  `each kind of case is drawn: ${quote(counts)}`,
)
const project = createProject(t, {
  'same.ts': readFileSync(new URL('cases/same.ts', import.meta.url), 'utf8'),
  'generated.ts': source,
})
t.same(project.compile(TYPESCRIPT).faults, [], `TypeScript ${TYPESCRIPT} agrees`)
