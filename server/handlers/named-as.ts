/** Gives a wrapper the name of the function inside it, which tracing and stack traces show. */
export const namedAs = <Wrapper extends object>(
  { name }: { name: string },
  wrapper: Wrapper,
): Wrapper => Object.defineProperty(wrapper, 'name', { value: name })
