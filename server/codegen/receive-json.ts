import { Reading, type Take } from '../../shared/read/reading.js'
import type { Checker } from '../../shared/schema/check/checker.js'
import { GAVE_UP, runGenerated } from './run-generated.js'

/** Checks and decodes a JSON body, and hands it to `take` if it is valid. */
export function receiveJson(checker: Checker, wire: unknown, reading: Reading, take: Take): void {
  const value = runGenerated(checker, 'receive', wire)
  if (value === GAVE_UP) reading.receive('body', checker, wire, take)
  else if (checker.standard) reading.ask('body', checker.standard, value, take)
  else take(value)
}
