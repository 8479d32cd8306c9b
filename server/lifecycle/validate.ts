import type { Validation } from '../../shared/read/validation.js'
import { toRejectionError, toTruthyError } from '../common/request-error.js'
import type { BodyValidation, HeadValidation, RawInput } from '../request/request-reader.js'
import { whenSettled } from './call-app.js'
import type { OnError, RequestContext } from './request-context.js'

/** Passes a finished validation to `next`, or its error to `onError`. */
export function finishValidation<Result extends Validation>(
  context: RequestContext,
  validation: Result,
  next: (validation: Result) => void,
  onError: OnError,
): void {
  const { route, rejection } = validation
  if (rejection) return onError(toRejectionError(route, rejection.reason))
  const error = validation.error()
  if (error) onError((context.requestError = error))
  else next(validation)
}

/** It is synchronous, unless a schema is async. */
function validate<Result extends Validation>(
  context: RequestContext,
  read: () => Result,
  next: (validation: Result) => void,
  onError: OnError,
): void {
  let validation: Result
  try {
    validation = read()
  } catch (error) {
    return onError(toTruthyError(error))
  }
  if (!validation.pending) return finishValidation(context, validation, next, onError)
  const finish = (): void => finishValidation(context, validation, next, onError)
  whenSettled(context, Promise.all(validation.pending), finish, onError)
}

/** Validates and decodes a request's params, query and headers. */
export const validateHead = (
  context: RequestContext,
  input: RawInput,
  next: (head: HeadValidation) => void,
  onError: OnError,
): void => validate(context, () => context.binding.reader.readHead(input), next, onError)

/** Validates and decodes a body that `readBody`, or the app's own parser, has parsed. */
export const validateBody = (
  context: RequestContext,
  parsed: unknown,
  next: (validation: BodyValidation) => void,
  onError: OnError,
): void => validate(context, () => context.binding.reader.readBody(parsed), next, onError)
