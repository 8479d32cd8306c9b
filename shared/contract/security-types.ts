import type { MergeIntersection } from '../pattern/types/pattern-types.js'
import type { RouteLike } from './route-types.js'

type Own<Options> = Options extends { security: infer Named } ? Named : {}

type Stack<Inner, Groups> = Groups extends readonly [infer First, ...infer Rest]
  ? Stack<Inner & Omit<Own<First>, keyof Inner>, Rest>
  : Inner

/** A route's `security` with that of its groups. A name that has been removed is `null`. */
type Stacked<Target> = Target extends RouteLike
  ? Stack<Own<Target['spec']>, Target['groups']>
  : never

type NamesIn<Named> = Named extends unknown
  ? { [Name in keyof Named]-?: Named[Name] extends null ? never : Name }[keyof Named]
  : never

/** The names of the security requirements of any of some routes. */
export type SecurityNames<Target> = NamesIn<Stacked<Target>> & string

type At<Named, Name> = Named extends unknown
  ? Name extends keyof Named
    ? Named[Name]
    : null
  : never

/** The entry for a name on each of some routes: a `Security`, or `null`. */
export type SecurityAt<Target, Name> = At<Stacked<Target>, Name>

export type IdentityIn<Given> = Given extends { '~types'?: { identity: infer Identity } }
  ? Identity
  : never
export type CredentialIn<Given> = Given extends { '~types'?: { credential: infer Credential } }
  ? Credential
  : never

type UndefinedIfOptional<Given> = Given extends { isOptional: false } ? never : undefined

type AlwaysPresent<Target, Name> = Name extends unknown
  ? undefined extends UndefinedIfOptional<SecurityAt<Target, Name>>
    ? never
    : Name
  : never

/**
 * The identities that a route receives, by name. For a union of routes, an identity is optional if
 * any of them lacks it.
 */
export type Identities<
  Target,
  Names extends string = SecurityNames<Target>,
  Required extends string = AlwaysPresent<Target, Names>,
> = MergeIntersection<
  { [Name in Required]: IdentityIn<SecurityAt<Target, Name>> } & {
    [Name in Exclude<Names, Required>]?: IdentityIn<SecurityAt<Target, Name>> | undefined
  }
>
