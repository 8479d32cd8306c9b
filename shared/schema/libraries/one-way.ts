import { isObject } from '../shape.js'
import type { Standard, ZodNode } from './shape-of.js'

/** The `type` keywords of a JSON Schema, by where they stand. */
function typesIn(json: unknown, at = '', found = new Map<string, string>()): Map<string, string> {
  if (!isObject(json)) return found
  if (typeof json.type === 'string') found.set(at, json.type)
  for (const [key, value] of Object.entries(json)) typesIn(value, `${at}/${key}`, found)
  return found
}

/**
 * Whether a Standard Schema has a transform that cannot be run backwards, so that its output cannot
 * be sent.
 */
export function isOneWay({ vendor, jsonSchema }: Standard): boolean {
  let found = false
  const options = {
    target: 'draft-2020-12',
    libraryOptions: {
      // Zod
      unrepresentable: 'any',
      override: ({
        zodSchema: {
          _zod: { def },
        },
      }: ZodNode) =>
        void (found ||=
          def.type === 'transform' ||
          (!def.reverseTransform && /^(unknown|any|transform)$/.test(`${def.in?._zod.def.type}`))),
      // Valibot
      errorMode: 'ignore',
      overrideAction: ({ valibotAction }: { valibotAction: { type: string } }) =>
        void (found ||=
          /^(transform|raw_transform|parse_json|to_(number|date|bigint|boolean|string))$/.test(
            valibotAction.type,
          )),
      // ArkType
      fallback: ({ base }: { base: unknown }) => base,
    },
  }
  const input = typesIn(jsonSchema!.input(options))
  const output = typesIn(jsonSchema!.output(options))
  // A Zod codec changes the type too, but it can be run backwards.
  return (
    found ||
    (vendor !== 'zod' &&
      [...input.keys(), ...output.keys()].some((at) => input.get(at) !== output.get(at)))
  )
}
