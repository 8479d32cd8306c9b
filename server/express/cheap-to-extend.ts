/**
 * Express changes each request's and response's prototype, after which V8 gives every property that
 * is added a new hidden class. Deleting an early property makes the object a plain table, where
 * both adding and reading are quicker.
 */
export function makeCheapToExtend(object: object): void {
  const table = object as { _eventsCount?: number }
  const count = table._eventsCount
  delete table._eventsCount
  table._eventsCount = count
}
