import type { Schema } from '../shape.js'
import type { Parse, Standard } from './standard.js'
import { valibotAdvice } from './valibot.js'
import { zodParserOf } from './zod-parse.js'
import { zodAdvice } from './zod.js'

/** What validation needs to know about a Standard Schema library, beside its shapes. */
export interface Library {
  /** Whether its parse strips undeclared properties, so that the receiver need not. */
  readonly strips: boolean
  /** The fix for a schema of it that has no JSON Schema. */
  advise(schema: Schema): string
  /** A parse to use in place of `~standard.validate`. */
  parserOf?(schema: Schema, receiving: boolean): Parse | undefined
}

export function libraryOf({ vendor }: Standard): Library {
  if (vendor === 'zod') {
    return {
      strips: true,
      advise: zodAdvice,
      parserOf: zodParserOf,
    }
  }
  if (vendor === 'valibot') {
    return { strips: true, advise: valibotAdvice }
  }
  return { strips: false, advise: () => 'it must implement Standard JSON Schema' }
}
