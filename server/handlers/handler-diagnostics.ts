// A group's handlers may take three forms, so the compiler's own message for a missing handler or a
// wrong answer prints a large union first, and the cause last. These types look at what was given,
// and put a small type in that union's place. Handlers that fit never reach them.

import type { RouteLike } from '../../shared/contract/route-types.js'
import type { Noting } from '../../shared/type-helpers/noting.js'
import type { DefaultBody } from './handler-types.js'

/** What a host takes for the `routes` that it is intersected with. */
export interface Host {
  readonly routes: unknown
  readonly handlers: unknown
  /** What a handler may return besides its body. */
  readonly reply: unknown
}

type HandlersOn<On extends Host, Routes> = (On & { routes: Routes })['handlers']

/** One member of a union, since a message about several keys would begin with the whole value. */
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

/** What is wrong with the answer of a handler that is otherwise its route's, or `never`. */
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

/**
 * A group that lacks the key of its faulty handler, so that the compiler's message stands there.
 */
type Faulty<Message, Others> = { [Key in (Message | Others) & PropertyKey]: unknown }

/** What stands for a whole group, or is no handler at all. */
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

/** Something, if a handler is missing or has a wrong answer at any depth. */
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

/** With no finding, the compiler's own message is about the whole argument. */
type Explained<On extends Host, Routes, Given> = [HandlerErrors<On, Routes, Given>] extends [never]
  ? NoInfer<HandlersOn<On, Routes>>
  : Explain<On, Routes, Given, ''>

// Inside a generic function no value would fit a conditional type. An index is resolved by its
// constraint, so the first member of each union below holds there.

type Fits<Given, Expected> = { is: Given } extends { is: Expected } ? 'yes' : never

/**
 * The type of an adapter's `handlers`, from which `Given` is inferred.
 *
 * @typeParam Inferring is `never` where the call has type arguments. Otherwise the compiler has a
 * first look before `Given` is known, and that look must find nothing.
 */
export type CheckedHandlers<On extends Host, Routes, Expected, Given, Inferring> =
  Noting<Given, never> | HandlersFor<On, Routes, Expected, NoInfer<Given>, Inferring>

type HandlersFor<On extends Host, Routes, Expected, Given, Inferring> = unknown extends Given
  ? Expected | ([Inferring] extends [never] ? never : {})
  : | { yes: Expected }[Fits<Given, Expected>]
    | ([Fits<Given, Expected>] extends [never] ? Hidden<Explained<On, Routes, Given>> : never)

/** The same type, from which nothing is inferred, and which gives a handler no context. */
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
 * The type of an adapter's `this`. A message about an argument would begin with the whole argument.
 *
 * @typeParam Names those that lack a verifier
 */
export type IsComplete<Routes, Given, Names> =
  | { yes: unknown }[[MissingKey<Routes, Given> | Names] extends [never] ? 'yes' : never]
  | IncompleteMessage<Routes, Given, Names>
