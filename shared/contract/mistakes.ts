// Readable compile-time errors for an invalid route or group.

import type { ParamNames, RoutePatternMistake } from '../pattern/types/pattern-types.js'
import type { SchemaKeys } from '../schema/types/schema-keys.js'
import type { IfKnown } from '../type-helpers/is-literal.js'
import type { StatusRange } from './status-types.js'

/** A type that no value has, whose name shows its message in the compiler's error. */
export interface Mistake<Message> {
  readonly '~mistake': Message
}

/**
 * `unknown` if there are no `UnknownParams` (keys of a `params` schema that the pattern lacks);
 * otherwise an error message.
 */
export type CheckParams<UnknownParams> = [UnknownParams] extends [never]
  ? unknown
  : { params: Mistake<`The pattern has no param named ${UnknownParams & string}`> }

/** `unknown` if some options have only the `Known` keys; otherwise a message. */
export type CheckKeys<Keys, Known> = [Keys] extends [Known]
  ? unknown
  : { [Key in Exclude<Keys, Known> & string]: Mistake<`There is no option named ${Key}`> }

type Status = number | `${number}` | StatusRange

/** `unknown` if each key of some options' `responses` is a status; otherwise a message. */
export type CheckStatuses<Options> = Options extends { responses: infer Responses }
  ? keyof Responses extends Status
    ? unknown
    : string extends keyof Responses
      ? unknown
      : {
          responses: {
            [
              Key in Exclude<keyof Responses, Status>
            ]: 'A response needs a status from 200 to 599, 4XX or 5XX'
          }
        }
  : unknown

type CheckBody<Spec, RouteMethod> = RouteMethod extends 'GET' | 'HEAD'
  ? Spec extends { body: object }
    ? {
        body:
          | { type: 'undefined' | 'void' }
          | `A ${RouteMethod} request has no body; use query, or POST`
      }
    : unknown
  : unknown

type CheckParamsOf<Spec, Path extends string> = Spec extends { params: infer Params }
  ? SchemaKeys<Params> extends ParamNames<Path>
    ? unknown
    : IfKnown<Path, CheckParams<Exclude<SchemaKeys<Params>, ParamNames<Path>>>>
  : unknown

/** `unknown` if a route's spec is valid; otherwise a message. `Known` are the allowed keys. */
export type CheckSpec<Spec, Path extends string, RouteMethod, Known> = keyof Spec extends Known
  ? CheckParamsOf<Spec, Path> & CheckStatuses<Spec> & CheckBody<Spec, RouteMethod>
  : CheckKeys<keyof Spec, Known>

/** A route's pattern if it is valid; otherwise a message that it is not assignable to. */
export type CheckedPath<Path extends string> = [RoutePatternMistake<Path>] extends [never]
  ? Path
  : IfKnown<Path, `Invalid pattern: ${RoutePatternMistake<Path>}`, Path>
