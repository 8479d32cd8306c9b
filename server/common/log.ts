/**
 * The logger for hosts that have none. Express's final error handler would print an error without
 * its `cause`.
 */
export const log = (error: unknown): void => console.error(error)
