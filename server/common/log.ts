/**
 * For hosts that have no logger. Express's last error handler would print an error without its
 * cause.
 */
export const log = (error: unknown): void => console.error(error)
