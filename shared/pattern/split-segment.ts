/**
 * Finds the non-empty values between a segment's texts. Searching from the right lets an earlier
 * param take as much as it can, with no backtracking.
 *
 * @param searched the text to search, where that is a case-folded copy of `text`
 */
export function splitSegment(
  texts: readonly string[],
  text: string,
  searched = text,
): string[] | undefined {
  let index = texts.length - 1
  const start = texts[0].length
  let end = text.length - texts[index].length
  if (
    (start && !searched.startsWith(texts[0])) ||
    (texts[index] && !searched.endsWith(texts[index]))
  ) {
    return
  }
  const values: string[] = Array(index)
  while (--index) {
    const between = texts[index]
    let at = end - between.length - 1
    while (
      at > start &&
      !(
        searched.charCodeAt(at) === between.charCodeAt(0) &&
        (between.length === 1 || searched.startsWith(between, at))
      )
    ) {
      at--
    }
    if (at <= start) return
    values[index] = text.slice(at + between.length, end)
    end = at
  }
  values[0] = text.slice(start, end)
  return end > start ? values : undefined
}
