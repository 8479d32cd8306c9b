import { isOfType, mediaTypeOf } from '../../../shared/media-type.js'
import type { SavedBody } from '../../../shared/snapshot/snapshot.js'

export const isEmpty = ({ kind, schema }: SavedBody): boolean => !kind && schema === undefined

export const nameOfBody = (body: SavedBody): string =>
  body.contentType ?? body.kind ?? (isEmpty(body) ? 'empty' : 'JSON')

/** Whether one body is read as the kind that another is. */
export function isReadAs(sent: SavedBody, read: SavedBody): boolean {
  if (!read.contentType) return sent.kind === read.kind && isEmpty(sent) === isEmpty(read)
  // Text is bytes too, and not all bytes are text.
  const isKind = sent.kind === read.kind || sent.kind === 'text'
  return isKind && isOfType(mediaTypeOf(sent.contentType), read.contentType)
}
