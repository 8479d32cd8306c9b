import type { EncodedKeys } from './sinclair-types.js'

/** The keys that an object schema declares. */
export type SchemaKeys<Params> = Params extends { '~standard': unknown }
  ? Params extends { '~standard': { types?: { input: infer Input } | undefined } }
    ? keyof Input
    : never
  : Params extends { properties: infer Properties }
    ? keyof Properties
    : EncodedKeys<Params>
