/** A request's headers, with lower-case names. Some platforms pass the length as a number. */
export type HeaderMap = Readonly<Record<string, string | string[] | number | undefined>>
