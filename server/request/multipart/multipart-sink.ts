import { BARE_PART } from '../../../shared/bodies/write-parts.js'
import type { Fields, Pair } from '../../../shared/read/fields.js'
import { ByteBlocks } from '../byte-blocks.js'
import type { RequestReader } from '../request-reader.js'
import { boundaryOf } from './boundary.js'
import { MultipartLimits } from './multipart-limits.js'
import type { PartHead } from './part-head.js'
import { PartParser } from './part-parser.js'
import { isSentAsFile, readPart } from './read-part.js'
import { Splitter, type PartWriter } from './splitter.js'

/** How far the bytes of a compressed body may be ahead of those that have been decompressed. */
const READ_AHEAD_BYTES = 1024 * 1024

/** Reads a multipart body into fields as it arrives. Nothing is written to disk. */
export class MultipartSink {
  private readonly splitter: Splitter
  private readonly limits: MultipartLimits
  private readonly pairs: Pair[] = []
  private size = 0
  private isInFile = false
  /** The first size that was past the body's limit. From then on no content is kept. */
  private excessSize: number | undefined

  constructor(
    private readonly reader: RequestReader,
    contentType: string,
    maxBytes: number,
  ) {
    const route = reader.route.name
    this.limits = new MultipartLimits(reader, maxBytes)
    this.splitter = new Splitter(route, boundaryOf(route, contentType), () => {
      this.limits.countPart()
      return new PartParser(route, (head) => this.openContent(head))
    })
  }

  /**
   * A content length or a compressed size does not show which file is too large. If the body may
   * have files, it is read on until a part passes its own limit, so that the error names the field.
   */
  checkSize(size: number): void {
    const { limits } = this
    if (size <= limits.maxTotal) return
    this.excessSize ??= size
    if (!limits.fileFields.size || size > this.excessSize + READ_AHEAD_BYTES) {
      throw limits.tooLarge()
    }
  }

  add(chunk: Uint8Array): void {
    this.splitter.write(chunk)
    this.size += chunk.length
    if (this.size <= this.limits.maxTotal) return
    // The current file may be the cause, and its own limit ends it.
    if (!this.isInFile) throw this.limits.tooLarge()
    this.excessSize ??= this.size
  }

  finish(): Fields {
    if (this.excessSize) throw this.limits.tooLarge()
    this.splitter.end()
    return this.reader.toFields(this.pairs)
  }

  /** Collects a part's content within its limits, and adds its value to the pairs. */
  private openContent(head: PartHead): PartWriter {
    const { limits } = this
    const field = limits.fileFields.get(head.name)
    const fileField = isSentAsFile(head) ? field : undefined
    // Only its first byte tells a file with no name from a file input with nothing chosen.
    const isFileIfEmpty = !!head.filename && head.type !== BARE_PART
    const content = new ByteBlocks()
    let size = 0
    if (fileField && isFileIfEmpty) limits.countFile(fileField, head)
    this.isInFile = !!fileField
    return {
      write: (bytes) => {
        if (fileField && !isFileIfEmpty && !size) limits.countFile(fileField, head)
        size += bytes.length
        if (fileField) limits.checkFileSize(fileField, head, size)
        else limits.countFieldBytes(bytes.length)
        if (!this.excessSize) content.add(bytes)
      },
      end: () => {
        this.isInFile = false
        if (this.excessSize) return
        const leaf = readPart(this.reader, head, content, !!field)
        if (leaf !== undefined) this.pairs.push([head.key, leaf])
      },
    }
  }
}
