import { existsSync, readFileSync } from 'node:fs'
import { arch, availableParallelism, cpus, loadavg, totalmem, type } from 'node:os'
import { join } from 'node:path'
import { table } from './markdown.js'
import { BENCH, ROOT } from './paths.js'

const PACKAGES = {
  Compilers: ['typescript', 'typescript-7', 'esbuild'],
  Frameworks: ['fastify', 'express'],
  Schemas: ['@sinclair/typebox', 'zod', 'zod-4'],
  Peers: [
    '@orpc/server',
    '@ts-rest/core',
    'hono',
    '@hono/node-server',
    'path-to-regexp',
    'find-my-way',
    '@remix-run/route-pattern',
  ],
}

function describePackage(folder) {
  const manifest = [BENCH, ROOT]
    .map((base) => join(base, 'node_modules', folder, 'package.json'))
    .find(existsSync)
  const { name, version } = JSON.parse(readFileSync(manifest, 'utf8'))
  return `${name} ${version}`
}

/** The hardware and the versions, as Markdown. */
export function describeMachine() {
  const rows = [
    [
      'Hardware',
      `${cpus()[0]?.model ?? 'unknown CPU'}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`,
    ],
    ['System', `${type()} ${arch()}, load average ${loadavg()[0].toFixed(1)} at the start`],
    ['Measured', `${describePackage('route-contract')} on Node.js ${process.versions.node}`],
    ...Object.entries(PACKAGES).map(([kind, folders]) => [
      kind,
      folders.map(describePackage).join(', '),
    ]),
  ]
  return `## Hardware and versions\n\n${table(['Part', 'Used'], rows)}`
}
