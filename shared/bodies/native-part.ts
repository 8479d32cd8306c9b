import type { FileWithBytes, NativeFile } from '../contract/body.js'

/** A file, in any of the forms that a caller may pass. */
export type Upload = Blob | NativeFile | FileWithBytes

/** Throws `INVALID_VALUE` for the field that is being written. */
export type Fail = (message: string) => never

type Fields = { name: string; type: string; uri?: string; string?: string }

/**
 * A part for React Native's `FormData`, which either of two fetches may send. React Native's copies
 * the part's own properties to native code, which reads `string` or `uri`. Expo's calls `bytes()`,
 * which is inherited so that it is not copied.
 */
const nativePart = (fields: Fields, bytes: () => Uint8Array | Promise<Uint8Array>): object =>
  Object.assign(Object.create({ bytes }), fields)

async function bytesOf(file: Upload, fail: Fail): Promise<Uint8Array> {
  const { bytes } = file as Partial<FileWithBytes>
  if (bytes) return bytes.call(file)
  // React Native's Blob has no method that reads it.
  if (file instanceof Blob) return new Uint8Array(await new Response(file).arrayBuffer())
  return fail("has only a uri, which Expo's fetch cannot send; give a File of expo-file-system")
}

export function nativeFilePart(file: Upload, fail: Fail): object {
  const { uri, name, type } = file as Partial<NativeFile>
  const fields = {
    ...(uri && { uri }),
    name: name || (uri ? uri.split('/').pop() || 'file' : 'blob'),
    type: type || 'application/octet-stream',
  }
  return nativePart(fields, () => bytesOf(file, fail))
}

export const nativeTextPart = (string: string, type: string): object =>
  nativePart({ string, name: 'blob', type }, () => new TextEncoder().encode(string))
