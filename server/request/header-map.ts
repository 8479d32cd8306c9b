/** A request's headers, under lower-case names. Some platforms give a length as a number. */
export type HeaderMap = Readonly<Record<string, string | string[] | number | undefined>>
