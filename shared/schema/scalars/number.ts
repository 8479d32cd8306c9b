export const UNSAFE_INTEGER = 'is too large to be read exactly (past 2^53)'

export const isPastSafeRange = (value: number): boolean => Math.abs(value) > Number.MAX_SAFE_INTEGER

/** Parses a finite number or a boolean, written exactly as a template literal formats it. */
export function parsePrimitive(text: string): number | boolean | undefined {
  const value = text === 'true' || (text === 'false' ? false : +text)
  return `${value}` === text && isFinite(value as number) ? value : undefined
}
