import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import t from 'tap'
import { TYPESCRIPT, createProject, root } from '../support/type-project.js'

const read = (path) => readFileSync(join(root, path), 'utf8')
const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]

t.test('every sample compiles', async (t) => {
  // A recipe's own test compiles and runs it.
  const samples = pages
    .filter((page) => !page.includes('recipes'))
    .flatMap((page) =>
      Array.from(
        read(page).matchAll(/^```(tsx?)\n(.*?)^```$/gms),
        ([, extension, source], index) => {
          const name = /^\/\/ ([\w-]+\.tsx?)\n/.exec(source)?.[1] ?? `sample-${index}.${extension}`
          // With a colon the words after the mark are prose, not the message to expect.
          return [
            `${page.replace('.md', '')}/${name}`,
            `${source.replaceAll('@ts-expect-error ', '@ts-expect-error: ')}\nexport {}`,
          ]
        },
      ),
    )
  t.ok(samples.length > 25, `${samples.length} samples`)
  const project = createProject(t, Object.fromEntries(samples))
  t.same(
    project.compile(TYPESCRIPT, {
      types: ['node'],
      jsx: 'react-jsx',
      module: 'preserve',
      moduleResolution: 'bundler',
    }).faults,
    [],
  )
})

t.test('every link leads somewhere', async (t) => {
  const anchorsOf = (page) =>
    Array.from(read(page).matchAll(/^#+ (.+)$/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )
  const broken = pages.flatMap((page) =>
    Array.from(
      read(page)
        .replace(/```.*?```|`[^`\n]*`/gs, '')
        .matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g),
    ).flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page
      return existsSync(join(root, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : [`${page}: ${link}`]
    }),
  )
  t.same(broken, [])
})

t.test('docs/errors.md lists each code, and each is thrown somewhere', async (t) => {
  const codes = read('shared/route-error.ts')
    .match(/(?<=^ {2}\| ')\w+/gm)
    .sort()
  t.same(
    read('docs/errors.md')
      .match(/(?<=^\| `)[A-Z_]+(?=`)/gm)
      .sort(),
    codes,
  )
  const source = ['shared', 'server', 'client', 'tools']
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)),
    )
    .filter((path) => path.endsWith('.ts') && !path.endsWith('route-error.ts'))
    .map(read)
    .join('')
  t.same(
    codes.filter((code) => !source.includes(`'${code}'`)),
    [],
  )
})
