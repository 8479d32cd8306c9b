import { isOfType } from '../../../shared/media-type.js'
import { pastLimit } from '../../../shared/read/limits.js'
import { shorten } from '../../../shared/read/validation.js'
import type { RouteError } from '../../../shared/route-error.js'
import { bodyError } from '../../common/request-error.js'
import type { RequestReader } from '../request-reader.js'
import { listFileFields, type FileField } from './file-fields.js'
import type { PartHead } from './part-head.js'

/** Counts the parts, files and bytes of one multipart body, and throws when they pass a limit. */
export class MultipartLimits {
  readonly fileFields: Map<string, FileField>
  /** The largest body, with its boundaries and headers and with every file at its limit. */
  readonly maxTotal: number
  private readonly fileCounts = new Map<FileField, number>()
  private partCount = 0
  private fieldBytes = 0

  constructor(
    private readonly reader: RequestReader,
    private readonly maxBytes: number,
  ) {
    this.fileFields = listFileFields(reader, maxBytes)
    this.maxTotal = [...this.fileFields.values()].reduce(
      (sum, field) => sum + field.maxBytes * field.maxCount,
      maxBytes,
    )
  }

  countPart(): void {
    const { limits } = this.reader
    if (++this.partCount > limits.queryPairs) {
      throw this.createError(413, pastLimit(limits, 'queryPairs', 'parts'))
    }
  }

  /** Counts content that is not a declared file's. */
  countFieldBytes(count: number): void {
    this.fieldBytes += count
    if (this.fieldBytes > this.maxBytes) throw this.tooLarge()
  }

  /** Counts a file, and checks its type. */
  countFile(field: FileField, { name, type }: PartHead): void {
    const count = (this.fileCounts.get(field) ?? 0) + 1
    this.fileCounts.set(field, count)
    if (count > field.maxCount) {
      if (!field.many) throw this.createError(400, 'takes one file', name)
      const reason = `has more than ${field.maxCount} files (maxItems or limits.files)`
      throw this.createError(413, reason, name)
    }
    if (!field.types.some((allowed) => isOfType(type, allowed))) {
      const reason = `must be ${field.types.join(' or ')}, but is ${type.slice(0, 60)}`
      throw this.createError(415, reason, name)
    }
  }

  checkFileSize(field: FileField, { name }: PartHead, size: number): void {
    if (size > field.maxBytes) {
      throw this.createError(413, `has more than ${field.maxBytes} bytes (maxBytes)`, name)
    }
  }

  /** The error for a body that is too large, although none of its declared files is. */
  tooLarge(): RouteError {
    const files = [...this.fileFields].map(
      ([name, field]) => `, and ${field.maxBytes} for each file of ${name} (maxBytes)`,
    )
    return this.createError(
      413,
      `is too large: it may have ${this.maxBytes} bytes (limits.bodyBytes)${files.join('')}`,
    )
  }

  private createError(status: 400 | 413 | 415, reason: string, name?: string): RouteError {
    return bodyError(this.reader.route.name, status, reason, name ? [shorten(name, 64)] : [])
  }
}
