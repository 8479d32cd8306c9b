/** A content type's type and subtype, in lower case. */
export const mediaTypeOf = (contentType: string | null | undefined): string =>
  (contentType ?? '').split(';')[0].trim().toLowerCase()

export const isJsonType = (mediaType: string): boolean => /[/+]json$/.test(mediaType)

/** Whether a media type is the declared one, which may end in `*`. Any `+json` type is JSON. */
export function isOfType(mediaType: string, declared: string): boolean {
  const expected = mediaTypeOf(declared)
  if (expected === 'application/json') return isJsonType(mediaType)
  return expected.endsWith('*')
    ? mediaType.startsWith(expected.split('*')[0])
    : mediaType === expected
}
