/** The bytes that separate the parts of a multipart body: CRLF, two dashes and the boundary. */
export class Delimiter {
  readonly bytes: Uint8Array
  /** How far the search may move on, by the last byte of its window (Boyer-Moore-Horspool). */
  private readonly shifts: Uint8Array

  constructor(boundary: string) {
    // Hosts decode headers as Latin-1, so each character is one byte.
    this.bytes = Uint8Array.from(`\r\n--${boundary}`, (character) => character.charCodeAt(0))
    const last = this.bytes.length - 1
    this.shifts = new Uint8Array(256).fill(this.bytes.length)
    for (let index = 0; index < last; index++) this.shifts[this.bytes[index]] = last - index
  }

  /**
   * Whether a chunk continues the delimiter at `start`, up to the end of either.
   *
   * @param matched how many of the delimiter's bytes came before `start`
   */
  continuesAt(chunk: Uint8Array, start: number, matched: number): boolean {
    const count = Math.min(this.bytes.length - matched, chunk.length - start)
    for (let index = 0; index < count; index++) {
      if (chunk[start + index] !== this.bytes[matched + index]) return false
    }
    return true
  }

  /**
   * The index of the next delimiter, which the chunk's end may cut short, or else the chunk's
   * length. A header cannot hold a CR, so only the delimiter's first byte is one. Partial matches
   * therefore never overlap, and the search is linear.
   */
  findIn(chunk: Uint8Array, from: number): number {
    const last = this.bytes.length - 1
    let at = from
    while (at < chunk.length && !this.continuesAt(chunk, at, 0)) {
      at += at + last < chunk.length ? this.shifts[chunk[at + last]] : 1
    }
    return at
  }
}
