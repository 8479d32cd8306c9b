export type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9

export type AsNumber<Key> = Key extends `${infer Status extends number}` ? Status : Key

interface Ranges {
  '4XX': AsNumber<`4${Digit}${Digit}`>
  '5XX': AsNumber<`5${Digit}${Digit}`>
}

export type StatusRange = keyof Ranges

export type ErrorStatus = Ranges[StatusRange]

/**
 * The statuses that a key of `responses` covers. A range expands to literals, minus the statuses
 * declared exactly, so that results narrow.
 */
export type StatusesOf<Responses, Key> = Key extends StatusRange
  ? Exclude<Ranges[Key], AsNumber<keyof Responses>>
  : AsNumber<Key>

type RangeOf<Status> = Status extends Ranges['4XX']
  ? '4XX'
  : Status extends Ranges['5XX']
    ? '5XX'
    : never

type ExactKey<Responses, Status> = (Status | `${Status & number}`) & keyof Responses

/** The key of `responses` that applies to a status: `404`, `'404'`, `'4XX'`, or `never`. */
export type KeyFor<Responses, Status> = [ExactKey<Responses, Status>] extends [never]
  ? RangeOf<Status> & keyof Responses
  : ExactKey<Responses, Status>
