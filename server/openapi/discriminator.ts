import {
  alternativesOf,
  basePlanOf,
  discriminatorOf,
  expectsType,
  planFor,
  requiredKeysOf,
  type JsonSchema,
} from '../../shared/schema/index.js'
import type { Shape } from '../../shared/schema/shapes.js'
import type { Components } from './components.js'

/** The values of a member's tag; `undefined` unless it is always there, and always a string. */
function tagsOf(member: Shape, key: string, receiving: boolean): string[] | undefined {
  const tags = alternativesOf(planFor([member])).flatMap((object) => {
    const field = requiredKeysOf(object, receiving).includes(key) && object.fieldAt(key)
    const isObject = `${object.types}` === 'object'
    return (isObject && field && basePlanOf(field.plan).values) || [undefined]
  })
  return tags.every((tag) => typeof tag === 'string') ? [...new Set(tags)] : undefined
}

/**
 * Gives a tagged union its `discriminator`. OpenAPI ignores a member that is written inline, so
 * each becomes a component, named after its tag.
 */
export function addDiscriminator(
  shape: Shape,
  json: JsonSchema,
  components: Components,
  receiving: boolean,
): void {
  const keyword = shape.oneOf ? 'oneOf' : 'anyOf'
  const members = shape[keyword] ?? []
  const objects = members.filter((member) => expectsType(planFor([member]), 'object'))
  if (objects.length < 2 || json.discriminator) return
  const union = planFor([{ anyOf: objects }])
  const key = union.kind === 'union' ? discriminatorOf(union)?.key : undefined
  if (key === undefined) return
  const tags = objects.map((member) => tagsOf(member, key, receiving))
  if (!tags.every((own) => !!own) || new Set(tags.flat()).size < tags.flat().length) return

  const described = json[keyword] as JsonSchema[]
  const refs = objects.map((member, index) => {
    const own = described[members.indexOf(member)]
    if (own.$ref && Object.keys(own).length === 1) return own.$ref
    return components.define(`${key}.${tags[index][0]}`, JSON.stringify(own), () => own)
  })
  const mapping = tags.flatMap((own, index) => own.map((tag) => [tag, refs[index]]))
  const tagged = {
    [keyword]: refs.map(($ref) => ({ $ref })),
    discriminator: { propertyName: key, mapping: Object.fromEntries(mapping) },
  }
  // A member such as `null` has no tag, and so stands beside the tagged ones.
  const others = described.filter((_, index) => !objects.includes(members[index]))
  Object.assign(json, others.length ? { [keyword]: [tagged, ...others] } : tagged)
}
