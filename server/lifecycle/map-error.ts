import { isFailure, statusOf } from '../common/request-error.js'
import type { RequestContext } from './request-context.js'

/** Whether `mapError` receives an error. A failure already describes a response. */
export const isMappable = ({ binding }: RequestContext, error: unknown): boolean =>
  !!binding.settings.mapError && !isFailure(error)

/** Runs the app's `mapError`, and returns the error to go on with. It never rejects. */
export async function mapError(context: RequestContext, error: unknown): Promise<unknown> {
  if (!isMappable(context, error)) return error
  let mapped
  try {
    mapped = await context.binding.settings.mapError!(error, context.request)
  } catch (thrown) {
    if (!(thrown instanceof Error)) context.log(Error('mapError has thrown', { cause: thrown }))
    mapped = thrown
  }
  if (!(mapped instanceof Error) || mapped === error) return error
  // The host sees only the mapped error, so the cause of a server error would be lost.
  if (statusOf(mapped) >= 500) context.log(error)
  return mapped
}
