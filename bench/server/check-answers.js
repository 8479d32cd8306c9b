import assert from 'node:assert/strict'
import { listRoutes } from './api.js'
import { HOST } from './listen.js'

export async function ask(port, { path, type, body }) {
  const sending =
    body === undefined ? {} : { method: 'POST', headers: { 'content-type': type }, body }
  const response = await fetch(`http://${HOST}:${port}${path}`, {
    ...sending,
    redirect: 'manual',
    signal: AbortSignal.timeout(60_000),
  })
  return { status: response.status, text: await response.text() }
}

export async function checkAnswer(port, exchange) {
  const { status, text } = await ask(port, exchange)
  assert.equal(status, 200, `${exchange.path} gave ${status}: ${text}`)
  assert.deepEqual(JSON.parse(text), exchange.expected)
}

/** Shows that a server validates the param, the query and its own answer. */
export async function checkRefusals(port, app) {
  const [{ base }] = listRoutes(1)
  for (const [rest, expected] of [
    ['x?q=a', 400],
    ['1?q=a&page=0', 400],
    ['1', 400],
    ['0?q=a', 500],
  ]) {
    const { status } = await ask(port, { path: `${base}/${rest}` })
    assert.equal(status, expected, `${app} gave ${status} for ${base}/${rest}, not ${expected}`)
  }
}
