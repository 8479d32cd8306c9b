import { File, isUtf8 } from 'node:buffer'
import { finished, type Readable } from 'node:stream'
import { Busboy } from '@fastify/busboy'
import { BARE_PART } from '../../shared/bodies/multipart.js'
import { isOfType } from '../../shared/media-type.js'
import type { Leaf, Pair } from '../../shared/read/fields.js'
import { pastLimit } from '../../shared/read/limits.js'
import { shorten } from '../../shared/read/reading.js'
import { listParts } from '../../shared/schema/check/list-parts.js'
import { shapeOf } from '../../shared/schema/libraries/shape-of.js'
import type { Shape } from '../../shared/schema/shape.js'
import { refuseBody } from '../common/refusal.js'
import type { RequestReader } from './request-reader.js'

/** What one field may hold, and how many files it has had. */
interface FileField {
  maxBytes: number
  maxCount: number
  many: boolean
  types: string[]
  count: number
}

function listFileFields({ body, limits }: RequestReader, maxBytes: number): Map<string, FileField> {
  const fields = new Map<string, FileField>()
  const lists = new Map<string, Shape>()
  for (const { shape, path } of listParts(shapeOf(body.schema!), 3)) {
    if (shape.type === 'array' && path.length === 1) lists.set(`${path[0]}`, shape)
    if (shape.type !== 'file') continue
    const name = `${path[0]}`
    const list = path.length > 1 ? lists.get(name) : undefined
    // Members of a union may share a field, and which one applies is known only at the end.
    const other = fields.get(name)
    fields.set(name, {
      // Zod gives a file's size as `maxLength`.
      maxBytes: Math.max(
        other?.maxBytes ?? 0,
        Number(shape.maxBytes ?? shape.maxLength ?? maxBytes),
      ),
      maxCount: Math.max(other?.maxCount ?? 0, list ? Number(list.maxItems ?? limits.files) : 1),
      many: !!list || !!other?.many,
      types: [...(other?.types ?? []), ...((shape.types as string[] | undefined) ?? ['*/*'])],
      count: 0,
    })
  }
  return fields
}

/**
 * Undoes the three escapes that a browser writes in a part's name (HTML, "multipart/form-data
 * encoding algorithm").
 */
const unescapeName = (name: string): string => name.replace(/%(22|0D|0A)/g, decodeURIComponent)

/**
 * Reads a multipart body into pairs. Nothing is written to disk, and no part is held past its
 * limit.
 */
export function parseMultipart(
  reader: RequestReader,
  stream: Readable,
  contentType: string,
  length: number,
  maxBytes: number,
): Promise<Pair[]> {
  const {
    route: { name: route },
    limits,
  } = reader
  const fields = listFileFields(reader, maxBytes)
  const maxTotal = [...fields.values()].reduce(
    (sum, field) => sum + field.maxBytes * field.maxCount,
    maxBytes,
  )
  const tooLarge = (): Error => {
    const files = [...fields].map(
      ([name, field]) => `, and ${field.maxBytes} for each file of ${name} (maxBytes)`,
    )
    return refuseBody(
      route,
      413,
      `is too large: it may have ${maxBytes} bytes (limits.bodyBytes)${files.join('')}`,
    )
  }
  if (length > maxTotal) throw tooLarge()

  return new Promise((resolve, reject) => {
    // Every part is taken as bytes, since busboy would decode a text field's bad bytes to U+FFFD.
    const parser = new Busboy({
      headers: { 'content-type': contentType },
      preservePath: true,
      isPartAFile: () => true,
      limits: { parts: limits.queryPairs },
    })
    const pairs: (Pair | undefined)[] = []
    let total = 0
    let otherBytes = 0
    const count = (chunk: Buffer): void =>
      void ((total += chunk.length) > maxTotal && fail(tooLarge()))
    const fail = (error: unknown): void => {
      stream.off('data', count).unpipe(parser)
      reject(error)
    }

    parser.on('file', (spelled = '', part, filename: string | undefined, _encoding, type) => {
      const key = unescapeName(spelled)
      const name = key.replace(/\[\d*\]$/, '')
      const path = [shorten(name, 64)]
      const field = type === BARE_PART || !filename ? undefined : fields.get(name)
      const index = pairs.push(undefined) - 1
      const chunks: Buffer[] = []
      let size = 0
      part.on('error', fail)
      if (field && ++field.count > field.maxCount) {
        return fail(
          field.many
            ? refuseBody(
                route,
                413,
                `has more than ${field.maxCount} files (maxItems or limits.files)`,
                path,
              )
            : refuseBody(route, 400, 'takes one file', path),
        )
      }
      if (field?.types.some((allowed) => isOfType(type, allowed)) === false) {
        return fail(
          refuseBody(
            route,
            415,
            `must be ${field.types.join(' or ')}, but is ${type.slice(0, 60)}`,
            path,
          ),
        )
      }

      part.on('data', (chunk: Buffer) => {
        size += chunk.length
        if (field && size > field.maxBytes) {
          fail(refuseBody(route, 413, `has more than ${field.maxBytes} bytes (maxBytes)`, path))
        } else if (!field && (otherBytes += chunk.length) > maxBytes) fail(tooLarge())
        else chunks.push(chunk)
      })
      const toLeaf = (): Leaf => {
        if (type === BARE_PART && !size) return null
        if (filename?.includes('\ufffd')) {
          throw refuseBody(route, 400, 'has a file name that is not valid UTF-8', path)
        }
        // The client sends text with line breaks as a nameless blob.
        if (filename && (field || filename !== 'blob' || type !== 'text/plain')) {
          return new File(chunks, unescapeName(filename), { type }) as Blob
        }
        const bytes = Buffer.concat(chunks)
        // busboy does not pass on a part's charset. NUL bytes are the sign of UTF-16.
        if (!isUtf8(bytes) || (!filename && bytes.includes(0))) {
          throw refuseBody(route, 400, 'is not valid UTF-8 text', path)
        }
        return bytes.toString()
      }
      part.on('end', () => {
        try {
          // A file input with nothing chosen sends an empty part with no file name.
          if (size || filename || !(fields.has(name) || type === 'application/octet-stream')) {
            pairs[index] = [key, toLeaf()]
          }
        } catch (error) {
          fail(error)
        }
      })
    })
    parser.on('partsLimit', () =>
      fail(refuseBody(route, 413, pastLimit(limits, 'queryPairs', 'parts'))),
    )
    parser.on('error', fail)
    parser.on('finish', () => resolve(pairs.filter((pair) => pair !== undefined)))
    finished(stream, (error) => error && fail(error))
    stream.on('data', count).pipe(parser)
  })
}
