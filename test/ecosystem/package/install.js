import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { connect, createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { compile, root, run } from '../../support/scratch.js'
import { namedSamples } from '../../support/samples.js'

const MADE = ['node_modules', 'dist', '.git', '.tap', '.scratch']

export const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))

/** Runs a program that has to succeed, and gives its standard output. */
export async function succeed(cwd, command, args, env) {
  const { code, output, stdout } = await run(command, args, { cwd, env })
  assert.equal(code, 0, `${command} ${args.join(' ')}\n${output}`)
  return stdout
}

/**
 * A folder outside the repository, so that nothing resolves to the repository's own dependencies.
 */
function temporaryFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), 'route-contract-'))
  t.teardown(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/**
 * The work tree as a fresh clone has it. Building there leaves the dist/ that other tests use
 * alone.
 */
export function copyWorkTree(t) {
  const folder = join(temporaryFolder(t), 'source')
  mkdirSync(folder)
  cpSync(root, folder, {
    recursive: true,
    filter: (path) => path === root || !MADE.includes(basename(path)),
  })
  return folder
}

/** Builds and packs a copy of the work tree, and gives the tarball's path. */
export async function pack(t) {
  const folder = copyWorkTree(t)
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction')
  const printed = await succeed(folder, 'npm', ['pack'])
  return join(folder, printed.trim().split('\n').at(-1))
}

/**
 * An empty project with the package from `source`, and some peers in the versions that the
 * repository tests with.
 */
export async function installProject(t, source, peers) {
  const folder = temporaryFolder(t)
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }')
  const pinned = [...peers, '@types/node'].map(
    (name) => `${name}@${manifestOf(join(root, 'node_modules', name)).version}`,
  )
  // A git install fetches the dev dependencies, and swagger-ui-dist would report that to its
  // publisher.
  await succeed(
    folder,
    'npm',
    ['install', '--prefer-offline', '--no-audit', '--no-fund', source, ...pinned],
    { SCARF_ANALYTICS: 'false' },
  )
  return folder
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

async function accepts(port) {
  const socket = connect(port, 'localhost')
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy())
}

/** Compiles the README's contract, server and client in a project, and runs them. */
export async function runReadme(t, folder) {
  const samples = namedSamples(join(root, 'README.md')).slice(0, 3)
  t.same(
    samples.map(([name]) => name),
    ['contract.ts', 'server.ts', 'client.ts'],
  )
  for (const [name, source] of samples) writeFileSync(join(folder, name), source)
  t.equal(
    await compile(folder, { version: '5.9', skipLibCheck: false }),
    '',
    'it compiles, with every declaration file checked',
  )

  const PORT = String(await freePort())
  const server = spawn(process.execPath, ['server.js'], {
    cwd: folder,
    env: { ...process.env, NODE_OPTIONS: '', PORT },
    stdio: ['ignore', 'ignore', 'inherit'],
  })
  try {
    while (!(await accepts(Number(PORT)))) {
      assert.equal(server.exitCode, null, 'the server has stopped')
      await setTimeout(50)
    }
    const [, promised] = /console\.log\(.*\) \/\/ (.+)/.exec(samples[2][1])
    t.equal(
      await succeed(folder, process.execPath, ['client.js'], { PORT }),
      `${promised}\n`,
      'the client prints what its comment says',
    )
  } finally {
    server.kill()
  }
}
