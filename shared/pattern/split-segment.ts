/**
 * Finds the non-empty values between a segment's texts. Searching from the right lets an earlier
 * param take as much as it can, with no backtracking.
 *
 * @param searched the text to search, where that is a case-folded copy of `text`
 */
export function splitSegment(texts: readonly string[], text: string, searched = text): string[] | undefined {
  let index = texts.length - 1
  let end = text.length - texts[index].length
  const start = texts[0].length
  const values: string[] = []
  if (!searched.startsWith(texts[0]) || !searched.endsWith(texts[index])) return
  while (--index) {
    const at = searched.lastIndexOf(texts[index], end - texts[index].length - 1)
    if (at <= start) return
    values.unshift(text.slice(at + texts[index].length, end))
    end = at
  }
  return end > start ? [text.slice(start, end), ...values] : undefined
}
