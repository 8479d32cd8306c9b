// What a response's schema does that its shape does not show. Only servers ask.
import { bigintAsText, isObject } from '../../values.js'
import type { Schema, Shape } from '../shape.js'
import type { Unrepresentable } from './arktype.js'
import { libraryJsonSchema, standardOf, type Standard } from './standard.js'
import { isWrapper, type ActionOverride, type Override } from './valibot.js'
import { visitZod, type ZodSchema } from './zod.js'

export interface Traits {
  /** It has a transform that cannot be run backwards, so its output cannot be sent. */
  oneWay: boolean
  /** Its parse may strip properties that its shape would let through. */
  stripsMore: boolean
  /** Its parse takes values of other types than its shape names. */
  coerces?: boolean
}

/** The `type` keywords of a JSON Schema, by where they stand. */
function typesIn(json: unknown, at = '', found = new Map<string, string>()): Map<string, string> {
  if (!isObject(json)) return found
  if (typeof json.type === 'string') found.set(at, json.type)
  for (const [key, value] of Object.entries(json)) typesIn(value, `${at}/${key}`, found)
  return found
}

/** The traits that show in the differences between the input's and the output's JSON Schema. */
function compareSides(
  standard: Standard,
  libraryOptions: object,
  tidy = (json: Shape): Shape => json,
): Traits {
  const input = tidy(libraryJsonSchema(standard, libraryOptions))
  const output = tidy(libraryJsonSchema(standard, libraryOptions, 'output'))
  const [taken, given] = [typesIn(input), typesIn(output)]
  return {
    oneWay: [...taken.keys(), ...given.keys()].some((at) => taken.get(at) !== given.get(at)),
    stripsMore: JSON.stringify(input, bigintAsText) !== JSON.stringify(output, bigintAsText),
  }
}

function zodTraits(standard: Standard): Traits {
  const traits = { oneWay: false, stripsMore: false, coerces: false }
  const visit = ({ _zod: { def } }: ZodSchema): void => {
    const source = def.reverseTransform ? undefined : def.in?._zod.def.type
    traits.oneWay ||=
      def.type === 'transform' || ['unknown', 'any', 'transform'].includes(`${source}`)
    const isOverwritten = def.checks?.some(({ _zod }) => _zod.def.check === 'overwrite')
    traits.stripsMore ||= source !== undefined || (!!isOverwritten && def.type !== 'string')
    traits.coerces ||= !!def.coerce
  }
  visitZod(standard, visit)
  visitZod(standard, visit, 'output')
  return traits
}

const ONE_WAY_ACTIONS = [
  'transform',
  'raw_transform',
  'parse_json',
  'to_number',
  'to_date',
  'to_bigint',
  'to_boolean',
  'to_string',
]

function valibotTraits(standard: Standard): Traits {
  const traits = { oneWay: false, stripsMore: false }
  const options = {
    errorMode: 'ignore',
    overrideAction({ valibotAction: { kind, type }, jsonSchema }: ActionOverride): void {
      traits.oneWay ||= ONE_WAY_ACTIONS.includes(type)
      traits.stripsMore ||= kind === 'transformation' && jsonSchema.type !== 'string'
    },
    overrideSchema({ valibotSchema: schema, jsonSchema }: Override): Shape {
      traits.stripsMore ||= isWrapper(schema) || schema.type === 'tuple'
      // A pipe may go from a loose object to one that strips, and its two sides must show that.
      return schema.type === 'loose_object'
        ? { ...jsonSchema, additionalProperties: true }
        : jsonSchema
    },
  }
  const { oneWay, stripsMore } = compareSides(standard, options)
  return { oneWay: oneWay || traits.oneWay, stripsMore: stripsMore || traits.stripsMore }
}

const arktypeTraits = (standard: Standard): Traits =>
  compareSides(
    standard,
    { fallback: ({ base }: Unrepresentable) => base },
    ({ anyOf, ...json }) => {
      // Only the output shows the member that `undefined` is.
      const members = anyOf?.filter((member) => Object.keys(member).length)
      return members?.length === 1 ? { ...json, ...members[0] } : { ...json, anyOf: members }
    },
  )

function readTraits(standard: Standard): Traits {
  if (standard.vendor === 'zod') return zodTraits(standard)
  if (standard.vendor === 'valibot') return valibotTraits(standard)
  if (standard.vendor === 'arktype') return arktypeTraits(standard)
  return { ...compareSides(standard, {}), stripsMore: true }
}

const known = new WeakMap<Schema, Traits>()

/** The traits of a Standard Schema. */
export function traitsOf(schema: Schema): Traits {
  if (!known.has(schema)) known.set(schema, readTraits(standardOf(schema)!))
  return known.get(schema)!
}
