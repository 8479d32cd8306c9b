import { bodyError } from '../../common/request-error.js'
import { ByteBlocks } from '../byte-blocks.js'
import { parsePartHead, type PartHead } from './part-head.js'
import type { PartWriter } from './splitter.js'
import { syntaxError } from './syntax-error.js'

const MAX_HEADER_BYTES = 16_384
const HEAD_END = new TextEncoder().encode('\r\n\r\n')
const LINE_BREAK_BYTES = 2

/** Buffers and parses a part's headers, and then passes its content on as it arrives. */
export class PartParser implements PartWriter {
  private readonly head = new ByteBlocks()
  /** How much of `HEAD_END` the input ends with. A part starts after its boundary's line break. */
  private matched = LINE_BREAK_BYTES
  private content: PartWriter | undefined

  constructor(
    private readonly route: string,
    private readonly openContent: (head: PartHead) => PartWriter,
  ) {}

  write(bytes: Uint8Array): void {
    const rest = this.content ? bytes : bytes.subarray(this.readHead(bytes))
    if (!rest.length) return
    if (!this.content) throw bodyError(this.route, 400, 'has a part with no headers')
    this.content.write(rest)
  }

  end(): void {
    // Some clients send an empty form as one part with nothing in it.
    if (!this.hasHeaders()) return
    // A part with no content may leave out the blank line (RFC 2046, 5.1.1).
    if (this.matched === LINE_BREAK_BYTES) this.content = this.open()
    if (!this.content) {
      throw syntaxError(this.route, "a part's headers are not followed by a blank line")
    }
    this.content.end()
  }

  /** Reads up to the end of the blank line after the headers, and returns how many bytes that is. */
  private readHead(bytes: Uint8Array): number {
    let count = 0
    while (count < bytes.length && this.matched < HEAD_END.length) {
      const byte = bytes[count++]
      if (byte === HEAD_END[this.matched]) this.matched++
      else this.matched = byte === HEAD_END[0] ? 1 : 0
      if (this.head.size + count - this.matched > MAX_HEADER_BYTES) {
        const reason = `Multipart header size exceeds maximum allowed size of ${MAX_HEADER_BYTES} bytes`
        throw syntaxError(this.route, reason)
      }
    }
    this.head.add(bytes.subarray(0, count))
    if (this.matched === HEAD_END.length && this.hasHeaders()) this.content = this.open()
    return count
  }

  private hasHeaders(): boolean {
    return this.head.size > this.matched
  }

  private open(): PartWriter {
    return this.openContent(parsePartHead(this.route, this.head.bytes()))
  }
}
