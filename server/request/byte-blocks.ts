/** A chunk costs about 200 bytes beside its own, so smaller ones than this are joined. */
const SMALL_CHUNK_BYTES = 2048
const MAX_SMALL_CHUNKS = 64

function joinBytes(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0))
  let at = 0
  for (const chunk of chunks) {
    bytes.set(chunk, at)
    at += chunk.length
  }
  return bytes
}

/** The bytes of a body so far. They take memory in proportion to their number, however they came. */
export class ByteBlocks {
  size = 0
  private readonly blocks: Uint8Array[] = []
  private readonly small: Uint8Array[] = []

  add(chunk: Uint8Array): void {
    this.size += chunk.length
    if (chunk.length < SMALL_CHUNK_BYTES) {
      if (this.small.push(chunk) === MAX_SMALL_CHUNKS) this.joinSmall()
      return
    }
    if (this.small.length) this.blocks.push(joinBytes(this.small.splice(0)))
    this.blocks.push(chunk)
  }

  list(): Uint8Array[] {
    return [...this.blocks, ...this.small]
  }

  bytes(): Uint8Array {
    const list = this.list()
    return list.length === 1 ? list[0] : joinBytes(list)
  }

  /** Joins the small chunks into one, which may still be small. */
  private joinSmall(): void {
    const joined = joinBytes(this.small.splice(0))
    if (joined.length < SMALL_CHUNK_BYTES) this.small.push(joined)
    else this.blocks.push(joined)
  }
}

/** A handler gets a `Buffer` wherever there is such a thing. */
export const toHandlerBytes = (bytes: Uint8Array): Uint8Array =>
  globalThis.Buffer?.from(bytes.buffer, bytes.byteOffset, bytes.length) ?? bytes
