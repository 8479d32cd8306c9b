// Bounded work: the steps for a multipart body grow no faster than its size, in any chunks.
import { Type } from '@sinclair/typebox'
import t from 'tap'
import { countSteps } from '../support/count-steps.js'

const { file } = await import('route-contract')
const { createReader, cut } = await import('../support/multipart.js')

const BOUNDARY = '-'.repeat(70)
const OPEN = `--${BOUNDARY}\r\n`
const CLOSE = `\r\n--${BOUNDARY}--`
const FIELD = 'Content-Disposition: form-data; name="a"\r\n\r\n'
const FILE = 'Content-Disposition: form-data; name="doc"; filename="a"\r\n\r\n'
const NEAR_BOUNDARY = `\r\n--${BOUNDARY.slice(1)}x`

/** Steps for one byte. A chunk of one byte takes about half. */
const MOST_STEPS = 40
/** Of those steps, at four times the size. Quadratic work would make it 4. */
const MOST_GROWTH = 1.3

const fill = (size, text) => text.repeat(size / text.length)
const fields = (size) => fill(size, `${OPEN}${FIELD}\r\n`)

const BODIES = {
  'fields, a file that uses up its maxBytes, and an epilogue': (size) =>
    `${fields(size)}${OPEN}${FILE}${fill(size, 'x')}${CLOSE}\r\n${fill(size, 'x')}`,
  'near-boundaries': (size) => `${OPEN}${FILE}${fill(size, NEAR_BOUNDARY)}${CLOSE}`,
  dashes: (size) => `${OPEN}${FILE}x${fill(size - 1, '-')}${CLOSE}`,
  'carriage returns': (size) => `${OPEN}${FILE}${fill(size, '\r')}${CLOSE}`,
  'a preamble': (size) => `${fill(size, NEAR_BOUNDARY)}${CLOSE}`,
  padding: (size) => `--${BOUNDARY}${fill(size, ' \t')}\r\n${FIELD}${CLOSE}${fill(size, ' ')}`,
  headers: (size) => `${OPEN}${fill(size, 'a: b\r\n')}${FIELD}${CLOSE}`,
  parts: (size) => `${fields(size)}--${BOUNDARY}--`,
}

async function stepsPerByte(write, size, chunkSize) {
  const { read } = createReader(Type.Object({ doc: file({ maxBytes: size }) }))
  const bytes = Buffer.from(write(size))
  const chunks = cut(bytes, [chunkSize])
  const type = `multipart/form-data; boundary=${BOUNDARY}`
  return (await countSteps(() => read(chunks, type))) / bytes.length
}

for (const [title, write] of Object.entries(BODIES)) {
  t.test(title, async (t) => {
    for (const chunkSize of [1, 73, Infinity]) {
      const small = await stepsPerByte(write, 4000, chunkSize)
      const large = await stepsPerByte(write, 16_000, chunkSize)
      t.ok(
        large > 0 && large < MOST_STEPS && large < small * MOST_GROWTH,
        `chunks of ${chunkSize}: ${small.toFixed(1)} and then ${large.toFixed(1)} steps a byte`,
      )
    }
  })
}
