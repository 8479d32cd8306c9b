/** Each chunk has about 200 bytes of overhead, so chunks below this size are joined. */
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

/** Buffers a body. Memory use is proportional to its size, however small the chunks are. */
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

/** Handlers receive a `Buffer` on runtimes that have one. */
export const toHandlerBytes = (bytes: Uint8Array): Uint8Array =>
  globalThis.Buffer?.from(bytes.buffer, bytes.byteOffset, bytes.length) ?? bytes
