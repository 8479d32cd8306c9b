import type { RouteLike } from '../../shared/contract/route-types.js'
import type {
  CredentialIn,
  Identities,
  IdentityIn,
  SecurityAt,
  SecurityNames,
} from '../../shared/contract/security-types.js'
import type { Scheme, Security } from '../../shared/contract/security.js'
import type { Noting } from '../../shared/type-helpers/noting.js'
import type { EachRoute } from './handler-types.js'

type NoIdentity = undefined | null | false | 0 | ''

/** The options of the routes in a contract and of their groups that have `security`. */
type Secured<Routes, Each extends RouteLike = EachRoute<Routes>> = Extract<
  Each['spec'] | Each['groups'][number],
  { security: unknown }
>

/**
 * The names that a contract's routes must verify. Most contracts have none, and cost only a glance.
 */
type NamesOf<Routes> = [Secured<Routes>] extends [never] ? never : SecurityNames<EachRoute<Routes>>

/** What every route that has a name takes for its identity. */
type ExpectedIdentity<Given> = (
  Given extends null ? never : (identity: IdentityIn<Given>) => void
) extends (identity: infer Identity) => void
  ? Identity
  : never

type VerifierOf<Given, Request> = (
  credential: CredentialIn<Given>,
  request: Request,
  scheme: Scheme,
) => ExpectedIdentity<Given> | NoIdentity | Promise<ExpectedIdentity<Given> | NoIdentity>

/** A verifier for each name of a contract's `security`. */
export type Verifiers<Routes, Request> = string extends keyof Routes
  ? { [name: string]: VerifierOf<Security<unknown, never>, Request> }
  : [NamesOf<Routes>] extends [never]
    ? { [name: string]: never }
    : { [Name in NamesOf<Routes>]: VerifierOf<SecurityAt<EachRoute<Routes>, Name>, Request> }

/** The type of an adapter's options, from which the keys that are `Passed` are inferred. */
export type WithVerifiers<Options, Routes, Request, Passed extends PropertyKey> =
  | NoInfer<Options & { security?: Verifiers<Routes, Request> }>
  | Noting<Record<Passed, unknown>, never>

/** The names that have no verifier, because a call has no `security` option at all. */
export type Unverified<Routes, Passed, Inferring> = [Inferring] extends [never]
  ? never
  : 'security' extends Passed
    ? never
    : NamesOf<Routes>

/** The identities on a request. With none, it is whatever the app has declared under that name. */
export type SecurityOn<Target, Request> = [SecurityNames<Target>] extends [never]
  ? 'security' extends keyof Request
    ? Request['security']
    : {}
  : Identities<Target>
