/** A fragment without its `#`. */
export const withoutMark = (hash: string): string => hash.replace(/^#/, '')
