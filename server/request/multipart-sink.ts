import {
  getMultipartBoundary,
  MaxPartsExceededError,
  MultipartParser,
  type MultipartPart,
} from '@remix-run/multipart-parser'
import { BARE_PART } from '../../shared/bodies/write-parts.js'
import { isOfType } from '../../shared/media-type.js'
import type { Fields, Pair } from '../../shared/read/fields.js'
import { pastLimit } from '../../shared/read/limits.js'
import { shorten } from '../../shared/read/validation.js'
import type { RouteError } from '../../shared/route-error.js'
import { bodyError } from '../common/request-error.js'
import { ByteBlocks } from './byte-blocks.js'
import { listFileFields, type FileField } from './file-fields.js'
import { readPart, readPartHead } from './read-part.js'
import type { RequestReader } from './request-reader.js'

const MAX_HEADER_BYTES = 16_384
const MIN_CHECK_STEP = 64

/**
 * Reads a multipart body into fields. Nothing is written to disk.
 *
 * The parser yields a part only when it ends. To reject an oversized file sooner, the bytes
 * received so far are periodically parsed as if the body ended there, which copies nothing.
 */
export class MultipartSink {
  private readonly blocks = new ByteBlocks()
  private readonly boundary: string
  private readonly fields: Map<string, FileField>
  private readonly maxTotal: number
  private nextCheck = 0

  constructor(
    private readonly reader: RequestReader,
    contentType: string,
    private readonly maxBytes: number,
  ) {
    this.boundary = getMultipartBoundary(contentType) ?? ''
    if (!this.boundary) {
      throw this.createError(400, 'could not be read: Boundary not found in its content type')
    }
    this.fields = listFileFields(reader, maxBytes)
    this.maxTotal = [...this.fields.values()].reduce(
      (sum, field) => sum + field.maxBytes * field.maxCount,
      maxBytes,
    )
  }

  checkSize(size: number): void {
    if (size > this.maxTotal) throw this.tooLarge()
  }

  add(chunk: Uint8Array): void {
    const { blocks } = this
    this.checkSize(blocks.size + chunk.length)
    blocks.add(chunk)
    if (blocks.size <= this.nextCheck) return
    const remaining = this.checkParts(this.partsSoFar(), ` \r\n--${this.boundary}`.length)
    // Check again when the size has doubled, which keeps the total cost linear, or sooner if the
    // last part could exceed its limit before then.
    this.nextCheck = blocks.size + Math.min(blocks.size, Math.max(remaining, MIN_CHECK_STEP))
  }

  finish(): Fields {
    const parts: MultipartPart[] = []
    if (!this.isEmptyForm()) this.parse(this.blocks.list(), parts)
    this.checkParts(parts, 0)
    const pairs = parts.flatMap((part): Pair[] => {
      const head = readPartHead(this.reader.route.name, part)
      const leaf = readPart(this.reader, head, part, this.fields.has(head.name))
      return leaf === undefined ? [] : [[head.key, leaf]]
    })
    return this.reader.toFields(pairs)
  }

  /** Some clients send an empty form as one part with no headers. */
  private isEmptyForm(): boolean {
    const empty = `--${this.boundary}\r\n\r\n--${this.boundary}--`
    return (
      this.blocks.size <= empty.length + 2 &&
      new TextDecoder().decode(this.blocks.bytes()).trim() === empty
    )
  }

  private createError(status: 400 | 413 | 415, reason: string, name?: string): RouteError {
    return bodyError(this.reader.route.name, status, reason, name ? [shorten(name, 64)] : [])
  }

  private tooLarge(): RouteError {
    const files = [...this.fields].map(
      ([name, field]) => `, and ${field.maxBytes} for each file of ${name} (maxBytes)`,
    )
    return this.createError(
      413,
      `is too large: it may have ${this.maxBytes} bytes (limits.bodyBytes)${files.join('')}`,
    )
  }

  private parse(chunks: Uint8Array[], into: MultipartPart[]): void {
    const { limits } = this.reader
    try {
      const parser = new MultipartParser(this.boundary, {
        maxHeaderSize: MAX_HEADER_BYTES,
        maxFileSize: Infinity,
        maxTotalSize: Infinity,
        maxParts: limits.queryPairs,
      })
      for (const chunk of chunks) for (const part of parser.write(chunk)) into.push(part)
      parser.finish()
    } catch (error) {
      throw error instanceof MaxPartsExceededError
        ? this.createError(413, pastLimit(limits, 'queryPairs', 'parts'))
        : this.createError(400, `could not be read: ${(error as Error).message}`)
    }
  }

  /** The parts received so far. The last may be incomplete, or end with a piece of a boundary. */
  private partsSoFar(): MultipartPart[] {
    const parts: MultipartPart[] = []
    const chunks = this.blocks.list()
    try {
      // Without the space, a trailing line break plus this one would look like the end of a part's
      // headers.
      this.parse([...chunks, new TextEncoder().encode(` \r\n--${this.boundary}--`)], parts)
    } catch {
      // Either the data stops inside a boundary or a header, or `finish` will report the error.
    }
    return parts
  }

  /**
   * Enforces the limits on parts, and returns how many more bytes the last part may have.
   *
   * @param slack how many bytes at the end of the last part may not belong to it
   */
  private checkParts(parts: MultipartPart[], slack: number): number {
    const counts = new Map<FileField, number>()
    let otherBytes = 0
    let remaining = Infinity
    for (const part of parts) {
      const { name, filename, type } = readPartHead(this.reader.route.name, part)
      const size = part.size - (part === parts.at(-1) ? slack : 0)
      const field = filename && type !== BARE_PART ? this.fields.get(name) : undefined
      if (field) {
        counts.set(field, (counts.get(field) ?? 0) + 1)
        this.checkFile(field, name, type, size, counts.get(field)!)
      } else if ((otherBytes += size) > this.maxBytes) throw this.tooLarge()
      remaining = field ? field.maxBytes - size : this.maxBytes - otherBytes
    }
    return remaining
  }

  private checkFile(
    field: FileField,
    name: string,
    type: string,
    size: number,
    count: number,
  ): void {
    if (count > field.maxCount) {
      throw field.many
        ? this.createError(
            413,
            `has more than ${field.maxCount} files (maxItems or limits.files)`,
            name,
          )
        : this.createError(400, 'takes one file', name)
    }
    if (!field.types.some((allowed) => isOfType(type, allowed))) {
      throw this.createError(
        415,
        `must be ${field.types.join(' or ')}, but is ${type.slice(0, 60)}`,
        name,
      )
    }
    if (size > field.maxBytes) {
      throw this.createError(413, `has more than ${field.maxBytes} bytes (maxBytes)`, name)
    }
  }
}
