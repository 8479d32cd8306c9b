// A group's handlers can take three forms, so the compiler's own error for a missing handler or a
// wrong return type prints a large union first and the cause last. These types inspect the given
// handlers and replace that union with a small type. They are not evaluated for correct handlers.

import type { RouteLike } from '../../shared/contract/route-types.js'
import type { InferredAs } from '../../shared/type-helpers/inferred-as.js'
import type { DefaultBody } from './handler-types.js'

/** A type-level function: intersect it with `{ routes }` to get a host's `handlers` type. */
export interface Host {
  readonly routes: unknown
  readonly handlers: unknown
  /** What a handler may return besides its body. */
  readonly reply: unknown
}

type HandlersOn<On extends Host, Routes> = (On & { routes: Routes })['handlers']

/** Picks one member of a union, since an error about several keys would print the whole value. */
type OneOf<Union> = (Union extends unknown ? (each: () => Union) => void : never) extends (
  all: infer All,
) => void
  ? All extends () => infer Last
    ? Last
    : never
  : never

/** The paths in a value that do not fit a body, to a depth of three. */
type WrongKeys<Value, Body, Depth extends 0[] = []> = Value extends Body
  ? never
  : Body extends readonly (infer Item)[]
    ? Value extends readonly (infer Given)[]
      ? WrongKeys<Given, Item, Depth>
      : never
    : Value extends object
      ? {
          [Key in keyof Body & string]-?: Pick<Value, Key & keyof Value> extends Pick<Body, Key>
            ? never
            : WrongPath<Key, Value[Key & keyof Value], Body[Key], Depth>
        }[keyof Body & string]
      : never

type WrongPath<Key extends string, Value, Body, Depth extends 0[]> = Depth extends [0, 0]
  ? Key
  : WrongKeys<Value, Extract<Exclude<Body, Date>, object>, [...Depth, 0]> extends infer Inner
    ? [Inner] extends [never]
      ? Key
      : `${Key}.${Inner & string}`
    : never

type Cause<Value, Body> =
  undefined extends Exclude<Value, Body>
    ? 'may return undefined, but needs a body'
    : [WrongKeys<Value, Body>] extends [never]
      ? 'returns a value of the wrong type'
      : `returns a body whose ${OneOf<WrongKeys<Value, Body>> & string} is missing or of the wrong type`

/** The values that a handler returns as its body. */
type BodiesIn<On extends Host, Returned> = Exclude<
  Awaited<Returned>,
  On['reply'] | (void extends Awaited<Returned> ? void : never)
>

/** The error message for a handler whose only mistake is its return type, or `never`. */
type ReturnError<On extends Host, Target, Given> = Target extends RouteLike
  ? (Given extends { handler: infer Handler } ? Handler : Given) extends (
      ...parameters: infer Arguments
    ) => infer Returned
    ? ((...parameters: Arguments) => never) extends HandlersOn<On, Target>
      ? ((...parameters: Arguments) => Returned) extends HandlersOn<On, Target>
        ? never
        : Cause<BodiesIn<On, Returned>, DefaultBody<Target>>
      : never
    : never
  : never

type WrongKey<On extends Host, Routes, Given> = OneOf<
  {
    [Key in keyof Routes & keyof Given]: [ReturnError<On, Routes[Key], Given[Key]>] extends [never]
      ? never
      : Key
  }[keyof Routes & keyof Given]
> &
  keyof Routes &
  keyof Given &
  string

/** A group type without the faulty handler's key, so that the compiler reports the error there. */
type Faulty<Message, Others> = { [Key in (Message | Others) & PropertyKey]: unknown }

/** A single handler for a whole group, or a value that is not a handler at all. */
type NotByKey = ((...parameters: never[]) => unknown) | string | number | boolean | null | undefined

/** The keys of a group that have no handler. */
type Missing<Routes, Given> = Given extends NotByKey | { handlers: unknown }
  ? never
  : Exclude<keyof Routes, keyof Given>

type ExplainKeys<
  On extends Host,
  Routes,
  Given,
  Prefix extends string,
  Wrong = WrongKey<On, Routes, Given>,
> = [Wrong] extends [never]
  ? {
      [
        Key in ((keyof Routes & keyof Given) | OneOf<Missing<Routes, Given>>) & PropertyKey
      ]: Key extends keyof Routes & keyof Given
        ? Explain<On, Routes[Key], Given[Key], `${Prefix}${Key & string}.`>
        : 'a handler'
    }
  : Faulty<
      `${Prefix}${Wrong & string} ${ReturnError<On, Routes[Wrong & keyof Routes], Given[Wrong & keyof Given]>}`,
      Exclude<keyof Given, Wrong>
    >

/** `never`, unless a handler at any depth is missing or has the wrong return type. */
type HandlerErrors<On extends Host, Routes, Given> = Routes extends RouteLike | string
  ? ReturnError<On, Routes, Given>
  : Given extends { handlers: infer Inner }
    ? HandlerErrors<On, Routes, Inner>
    : Given extends NotByKey
      ? never
      : string extends keyof Routes
        ? never
        : | Missing<Routes, Given>
          | {
              [Key in keyof Routes & keyof Given]: HandlerErrors<On, Routes[Key], Given[Key]>
            }[keyof Routes & keyof Given]

type Explain<On extends Host, Routes, Given, Prefix extends string> = [
  HandlerErrors<On, Routes, Given>,
] extends [never]
  ? HandlersOn<On, Routes>
  : Given extends { handlers: infer Inner }
    ? {
        [Key in keyof Given]: Key extends 'handlers' ? Explain<On, Routes, Inner, Prefix> : unknown
      }
    : ExplainKeys<On, Routes, Given, Prefix>

/** If no error is found here, the compiler reports its own, about the whole argument. */
type Explained<On extends Host, Routes, Given> = [HandlerErrors<On, Routes, Given>] extends [never]
  ? NoInfer<HandlersOn<On, Routes>>
  : Explain<On, Routes, Given, ''>

// Inside a generic function, no value is assignable to an unresolved conditional type. An indexed
// access resolves through its constraint, so the first member of each union below works there.

type Fits<Given, Expected> = { is: Given } extends { is: Expected } ? 'yes' : never

/**
 * The type of an adapter's `handlers`, from which `Given` is inferred.
 *
 * @typeParam Inferring is `never` if the call has explicit type arguments. Otherwise the compiler
 * makes a first pass before `Given` is known, and that pass must report no error.
 */
export type CheckedHandlers<On extends Host, Routes, Expected, Given, Inferring> =
  InferredAs<Given, never> | HandlersFor<On, Routes, Expected, NoInfer<Given>, Inferring>

type HandlersFor<On extends Host, Routes, Expected, Given, Inferring> = unknown extends Given
  ? Expected | ([Inferring] extends [never] ? never : {})
  : | { yes: Expected }[Fits<Given, Expected>]
    | ([Fits<Given, Expected>] extends [never] ? Hidden<Explained<On, Routes, Given>> : never)

/** The same type, hidden from inference and from the contextual typing of handlers. */
type Hidden<Type> = [Type] extends [infer Same extends {}] ? Same : never

type MissingKey<Routes, Given> = unknown extends Given
  ? never
  : string extends keyof Routes
    ? never
    : OneOf<Missing<Routes, Given>> & string

type IncompleteMessage<Routes, Given, Names> = [MissingKey<Routes, Given>] extends [never]
  ? `The security option needs a verifier for ${OneOf<Names> & string}`
  : `Property '${MissingKey<Routes, Given>}' is missing: it needs a handler`

/**
 * The type of an adapter's `this`. Errors are reported here because one about an argument would
 * start by printing the whole argument.
 *
 * @typeParam Names the security names that lack a verifier
 */
export type IsComplete<Routes, Given, Names> =
  | { yes: unknown }[[MissingKey<Routes, Given> | Names] extends [never] ? 'yes' : never]
  | IncompleteMessage<Routes, Given, Names>
