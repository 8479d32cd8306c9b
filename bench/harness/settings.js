/** What the command line asked for. */
export const settings = { quick: false, profile: false, only: undefined }

/**
 * The contenders that `--only` leaves. A variant, such as `ours-integers`, goes with the id before
 * its hyphen.
 */
export function select(contenders) {
  const { only } = settings
  const chosen = contenders.filter(
    ({ id }) => !only || only.some((name) => id === name || id.startsWith(`${name}-`)),
  )
  if (!chosen.length) {
    throw new Error(`--only names none of ${contenders.map(({ id }) => id).join(', ')}`)
  }
  return chosen
}
