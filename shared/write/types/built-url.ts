// The type-level counterpart of write/write-url.ts.

import type { RouteLike } from '../../contract/route-types.js'
import type { Encode, Reserved } from '../../pattern/types/encode-uri.js'
import type { InterpolatedRoute, ValueAt } from '../../pattern/types/interpolated-route.js'
import type { MarkedNames, OptionalNames, ParamNames } from '../../pattern/types/pattern-types.js'
import type { IsSentAsGiven, KeepsFields } from '../../schema/types/codec-types.js'

type Changes<Options, Name> = Options extends { params: infer Schema }
  ? IsSentAsGiven<Schema, Name> extends true
    ? never
    : Name
  : never

/** The params that a codec may change on their way into the path. */
type Coded<Target extends RouteLike, Name = ParamNames<Target['path']>> = Name extends unknown
  ? Changes<Target['spec'] | Target['groups'][number], Name>
  : never

type Sent<Target extends RouteLike, Params> = [Coded<Target>] extends [never]
  ? Params
  : {
      [Name in ParamNames<Target['path']>]: Name extends Coded<Target>
        ? Name extends OptionalNames<MarkedNames<Target['path']>>
          ? string | undefined
          : string
        : ValueAt<Params, Name>
    }

/** The path that a route builds from an input. */
export type BuiltPath<Target extends RouteLike, Input> = Target extends unknown
  ? InterpolatedRoute<
      Target['path'],
      Sent<
        Target,
        unknown extends ValueAt<Input, 'params'> ? Record<string, string> : ValueAt<Input, 'params'>
      >
    >
  : never

type DefinedKeys<Query> = {
  [Key in keyof Query]-?: Key extends string
    ? undefined extends ValueAt<Query, Key>
      ? never
      : string extends Key
        ? never
        : Key
    : never
}[keyof Query]

/** A query writes nothing unless one of its values is defined. */
type BuiltSearch<Spec, Query> = Query extends undefined
  ? ''
  : | `?${string}`
    | ([DefinedKeys<Query>] extends [never]
        ? ''
        : Spec extends { query: infer Schema }
          ? KeepsFields<Schema> extends true
            ? never
            : ''
          : never)

type Marked<Text extends string> = Text extends ''
  ? ''
  : `#${Text}` | (string extends Text ? '' : never)

type BuiltHash<Hash> = Hash extends undefined
  ? ''
  : Marked<
      Hash extends string ? Encode<Hash extends `#${infer Bare}` ? Bare : Hash, Reserved> : string
    >

/** The query and the fragment that a route builds from an input. */
export type BuiltSuffix<
  Target extends RouteLike,
  Input,
> = `${BuiltSearch<Target['spec'], ValueAt<Input, 'query'>>}${BuiltHash<ValueAt<Input, 'hash'>>}`

/** The URL that a route builds from an input. */
export type BuiltUrl<Target extends RouteLike, Input> = string extends Target['path']
  ? string
  : `${BuiltPath<Target, Input>}${BuiltSuffix<Target, Input>}`

/** The input among a call's last arguments. */
export type InputIn<Given extends readonly unknown[]> = Given extends readonly []
  ? undefined
  : Given[0]
