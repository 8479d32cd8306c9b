import { readFileSync } from 'node:fs'

/** The code blocks of a Markdown page that start with a file name, as `[name, source]`. */
export const namedSamples = (page) =>
  Array.from(
    readFileSync(page, 'utf8').matchAll(
      /^```(?:tsx?|js)\n(\/\/ ([\w.-]+\.(?:tsx?|c?js))\n.*?)^```$/gms,
    ),
    ([, source, name]) => [name, source],
  )
