/**
 * Finds the non-empty param values between a segment's texts. Searching from the right makes
 * earlier params greedy, with no backtracking.
 *
 * @param searched the text to search, where that is a case-folded copy of `text`
 */
export function splitSegment(
  texts: readonly string[],
  text: string,
  searched = text,
): string[] | undefined {
  const last = texts.length - 1
  if (!searched.startsWith(texts[0]) || !searched.endsWith(texts[last])) return undefined
  const start = texts[0].length
  let end = text.length - texts[last].length
  const values: string[] = Array(last)
  for (let index = last - 1; index > 0; index--) {
    const between = texts[index]
    const at = searched.lastIndexOf(between, end - between.length - 1)
    if (at <= start) return undefined
    values[index] = text.slice(at + between.length, end)
    end = at
  }
  values[0] = text.slice(start, end)
  return end > start ? values : undefined
}
