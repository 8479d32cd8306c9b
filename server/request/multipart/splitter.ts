import type { RouteError } from '../../../shared/route-error.js'
import { Delimiter } from './delimiter.js'
import { syntaxError } from './syntax-error.js'

const [CR, LF, DASH, SPACE, TAB] = Array.from('\r\n- \t', (mark) => mark.charCodeAt(0))

/** Receives the bytes of one part as they arrive. */
export interface PartWriter {
  /** `bytes` is never empty, and must not be changed. */
  write(bytes: Uint8Array): void
  /** Called only when a valid boundary line has shown that the part is complete. */
  end(): void
}

/** Between `content` and the next part or the epilogue comes the rest of a boundary's line. */
type State = 'content' | 'afterBoundary' | 'afterDash' | 'padding' | 'afterCr' | 'epilogue'

/**
 * Splits a multipart body at its boundaries (RFC 2046, 5.1.1), and skips its preamble and epilogue.
 * It buffers nothing: bytes that may be the start of a delimiter are only counted.
 */
export class Splitter {
  private readonly delimiter: Delimiter
  private state: State = 'content'
  /** How much of the delimiter the input ends with. The first one needs no CRLF before it. */
  private matched = '\r\n'.length
  private isLastBoundary = false
  /** Absent in the preamble. */
  private part: PartWriter | undefined

  constructor(
    private readonly route: string,
    boundary: string,
    private readonly openPart: () => PartWriter,
  ) {
    this.delimiter = new Delimiter(boundary)
  }

  write(chunk: Uint8Array): void {
    let at = 0
    while (at < chunk.length && this.state !== 'epilogue') {
      if (this.state === 'content') at = this.readContent(chunk, at)
      else this.state = this.readBoundaryLine(chunk[at++])
    }
  }

  /** Throws unless the body has had its closing boundary. */
  end(): void {
    if (this.state === 'epilogue') return
    if (this.state === 'content' && !this.part) {
      throw syntaxError(this.route, 'no line starts with the boundary of its content type')
    }
    if (!this.isLastBoundary) throw syntaxError(this.route, 'Multipart stream not finished')
    if (this.state === 'afterCr') throw this.invalidEnding()
    this.state = this.endBoundaryLine()
  }

  /** Reads to the end of the next delimiter or of the chunk, and returns that index. */
  private readContent(chunk: Uint8Array, from: number): number {
    const { delimiter } = this
    if (this.matched && !delimiter.continuesAt(chunk, from, this.matched)) {
      this.part?.write(delimiter.bytes.subarray(0, this.matched))
      this.matched = 0
    }
    const start = this.matched ? from : delimiter.findIn(chunk, from)
    if (start > from) this.part?.write(chunk.subarray(from, start))
    const end = Math.min(chunk.length, start + delimiter.bytes.length - this.matched)
    this.matched += end - start
    if (this.matched === delimiter.bytes.length) {
      this.matched = 0
      this.state = 'afterBoundary'
    }
    return end
  }

  /** After a boundary come two dashes if it is the last, any spaces and tabs, and CRLF. */
  private readBoundaryLine(byte: number): State {
    if (this.state === 'afterDash') {
      if (byte !== DASH) throw this.invalidEnding()
      this.isLastBoundary = true
      return 'padding'
    }
    if (this.state === 'afterCr') {
      if (byte !== LF) throw this.invalidEnding()
      return this.endBoundaryLine()
    }
    if (byte === DASH && this.state === 'afterBoundary') return 'afterDash'
    if (byte === SPACE || byte === TAB) return 'padding'
    if (byte === CR) return 'afterCr'
    throw this.invalidEnding()
  }

  private endBoundaryLine(): State {
    this.part?.end()
    if (this.isLastBoundary) return 'epilogue'
    this.part = this.openPart()
    return 'content'
  }

  private invalidEnding(): RouteError {
    return syntaxError(this.route, 'Invalid multipart boundary ending')
  }
}
