// A sample generator sees only JSON Schema. Where that lacks a rule, an example stands in for it.
import { markHandled } from '../../convert/promises.js'
import { boundsOf, brokenBound, type Bound, type Bounds } from '../../plan/bounds.js'
import { formatDate } from '../../scalars/date.js'
import { someShape, type Schema, type Shape } from '../../shape.js'
import { shapeWithConstraints } from './shape-with-constraints.js'

/** Integers within some bounds: multiples of `step` next to each bound. */
function integersWithin(bounds: Bounds, step: Bound = 1): bigint[] {
  const size = BigInt(step)
  return Object.values(bounds)
    .filter((bound) => bound > -Infinity && bound < Infinity)
    .flatMap((bound) => [-1n, 0n, 1n].map((steps) => (BigInt(bound) / size + steps) * size))
    .filter((integer) => !brokenBound(integer, bounds))
}

/** What a codec encodes some common values as. `z.stringbool()` accepts only a few words. */
function encodedExamples({ '~codec': codec, type }: Shape): unknown[] {
  return [true, false].flatMap((value) => {
    try {
      const wire = markHandled(codec!.encode(value))
      return typeof wire === type ? [wire] : []
    } catch {
      return []
    }
  })
}

function examplesFor(shape: Shape): unknown[] {
  if (shape.type === 'Date') {
    const times = integersWithin(
      boundsOf({ parts: [shape] }, 'Timestamp'),
      shape.multipleOfTimestamp as Bound,
    )
    return times.map((time) => formatDate(new Date(Number(time))))
  }
  if (shape.type === 'bigint') {
    return integersWithin(boundsOf({ parts: [shape] }, ''), shape.multipleOf as Bound).map(String)
  }
  return shape['~codec'] && !shape.pattern && !shape.format ? encodedExamples(shape) : []
}

/** As `shapeOf`, with `examples` for bounded dates and big integers, and for codecs of booleans. */
export function shapeWithExamples(schema: Schema): Shape {
  const root = shapeWithConstraints(schema)
  someShape([root], (shape) => {
    const examples = shape.examples ? [] : examplesFor(shape)
    if (examples.length) shape.examples = examples
  })
  return root
}
