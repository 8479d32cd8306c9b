export async function setUp({ specifier }) {
  const start = performance.now()
  await import(specifier)
  const elapsed = (performance.now() - start) * 1e6
  return { usage: () => ({ elapsed }) }
}
