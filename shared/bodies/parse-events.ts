// An event stream, as https://html.spec.whatwg.org/multipage/server-sent-events.html describes it.

export interface ServerSentEvent {
  readonly type: string
  readonly data: string
  readonly id: string | undefined
}

/** The lines of a stream, with CR, LF or CRLF line endings. */
async function* readLines(reader: ReadableStreamDefaultReader<Uint8Array>): AsyncGenerator<string> {
  const decoder = new TextDecoder()
  let head = ''
  let afterReturn = false
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const text = decoder.decode(chunk.value, { stream: true })
    const lines = (afterReturn ? text.replace(/^\n/, '') : text).split(/\r\n?|\n/)
    if (text) afterReturn = text.endsWith('\r')
    lines[0] = head + lines[0]
    head = lines.pop()!
    yield* lines
  }
  if (head) yield head
}

/** Yields a stream's complete events. If it ends mid-event, it throws `truncationError()`. */
export async function* parseEvents(
  reader: ReadableStreamDefaultReader<Uint8Array>,
  truncationError: () => Error,
): AsyncGenerator<ServerSentEvent> {
  let data: string[] = []
  let type = ''
  let id: string | undefined
  for await (const line of readLines(reader)) {
    const [, field, value] = /^([^:]*):? ?(.*)$/s.exec(line)!
    if (field === 'data') data.push(value)
    if (field === 'event') type = value
    if (field === 'id') id = value
    if (line) continue
    if (data.length) yield { type: type || 'message', data: data.join('\n'), id }
    data = []
    type = ''
  }
  if (data.length) throw truncationError()
}
