import { isOfType, mediaTypeOf } from '../../../shared/media-type.js'
import type { SavedBody } from '../../../shared/snapshot/snapshot.js'

export const isEmpty = ({ kind, schema }: SavedBody): boolean => !kind && schema === undefined

export const nameOfBody = (body: SavedBody): string =>
  body.contentType ?? body.kind ?? (isEmpty(body) ? 'empty' : 'JSON')

/** Whether a body of the `sent` kind is accepted where the `read` kind is expected. */
export function isReadAs(sent: SavedBody, read: SavedBody): boolean {
  if (!read.contentType) return sent.kind === read.kind && isEmpty(sent) === isEmpty(read)
  // Text can be read as binary, but binary cannot always be read as text.
  const isKind = sent.kind === read.kind || sent.kind === 'text'
  return isKind && isOfType(mediaTypeOf(sent.contentType), read.contentType)
}
