import { pathToFileURL } from 'node:url'
import t from 'tap'
import { copyWorkTree, installProject, runReadme, succeed } from './install.js'

t.setTimeout(600_000)

t.test("a git URL builds itself as it installs, and runs the README's example", async (t) => {
  const source = copyWorkTree(t)
  const git = (...args) =>
    succeed(source, 'git', [
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@localhost',
      '-c',
      'commit.gpgsign=false',
      ...args,
    ])
  await git('init', '--quiet')
  await git('add', '.')
  await git('commit', '--quiet', '--no-verify', '--message', 'Copy the work tree')

  const project = await installProject(t, `git+${pathToFileURL(source)}`, [
    'fastify',
    '@sinclair/typebox',
  ])
  await runReadme(t, project)
})
