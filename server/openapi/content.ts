import type { Declared } from '../../shared/contract/body.js'
import { mediaTypeOf } from '../../shared/media-type.js'
import { filesOf, type JsonSchema } from '../../shared/schema/index.js'
import type { Components } from './components.js'
import { describeShape, documentedShapeOf } from './describe-schema.js'
import { describeFields, isNested } from './parameters.js'

export type Content = Record<string, { schema: JsonSchema; encoding?: object }>

export function describeContent(
  { kind, schema, contentType }: Declared,
  components: Components,
  receiving: boolean,
): Content {
  const type = mediaTypeOf(contentType)
  if (!schema) {
    return {
      [type]: {
        schema: kind === 'text' ? { type: 'string' } : { type: 'string', format: 'binary' },
      },
    }
  }
  const fields =
    kind === 'form' || kind === 'multipart' ? describeFields(schema, components, true) : []
  const encoding = fields.flatMap(({ name, plan }): [string, object][] => {
    const types = filesOf(plan)[0]?.contentTypes
    if (isNested(plan)) return [[name, { style: 'deepObject', explode: true }]]
    return types ? [[name, { contentType: types.join(', ') }]] : []
  })
  return {
    [type]: {
      schema: describeShape(documentedShapeOf(schema), components, receiving),
      ...(encoding.length > 0 && { encoding: Object.fromEntries(encoding) }),
    },
  }
}
