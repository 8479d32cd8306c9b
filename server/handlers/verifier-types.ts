import type { RouteLike } from '../../shared/contract/route-types.js'
import type {
  CredentialIn,
  Identities,
  IdentityIn,
  SecurityAt,
  SecurityNames,
} from '../../shared/contract/security-types.js'
import type { Scheme, Security } from '../../shared/contract/security.js'
import type { InferredAs } from '../../shared/type-helpers/inferred-as.js'
import type { EachRoute } from './handler-types.js'

type NoIdentity = undefined | null | false | 0 | ''

/** The route specs and group options in a contract that have `security`. */
type Secured<Routes, Each extends RouteLike = EachRoute<Routes>> = Extract<
  Each['spec'] | Each['groups'][number],
  { security: unknown }
>

/** The security names in a contract. Most contracts have none, so that cheap test comes first. */
type NamesOf<Routes> = [Secured<Routes>] extends [never] ? never : SecurityNames<EachRoute<Routes>>

/** The intersection of the identity types that routes declare for one security name. */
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

/** The type of an adapter's options. `Passed` is inferred as the keys that the caller gave. */
export type WithVerifiers<Options, Routes, Request, Passed extends PropertyKey> =
  | NoInfer<Options & { security?: Verifiers<Routes, Request> }>
  | InferredAs<Record<Passed, unknown>, never>

/** The names that have no verifier, because a call has no `security` option at all. */
export type Unverified<Routes, Passed, Inferring> = [Inferring] extends [never]
  ? never
  : 'security' extends Passed
    ? never
    : NamesOf<Routes>

/**
 * The type of `request.security`. If the route has no security, the app's own declaration is kept.
 */
export type SecurityOn<Target, Request> = [SecurityNames<Target>] extends [never]
  ? 'security' extends keyof Request
    ? Request['security']
    : {}
  : Identities<Target>
