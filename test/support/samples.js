import { readFileSync } from 'node:fs'

/** The TypeScript blocks of a Markdown page that start with a file name, as `[name, source]`. */
export const namedSamples = (page) =>
  Array.from(
    readFileSync(page, 'utf8').matchAll(/^```tsx?\n(\/\/ ([\w-]+\.tsx?)\n.*?)^```$/gms),
    ([, source, name]) => [name, source],
  )
