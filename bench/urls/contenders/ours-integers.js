import { Type } from '@sinclair/typebox'
import { isInteger } from '../cases.js'
import * as ours from './ours.js'

function specOf({ params }) {
  const names = Object.keys(params).filter(isInteger)
  return names.length
    ? {
        params: Type.Object(
          Object.fromEntries(names.map((name) => [name, Type.Integer({ minimum: 0 })])),
        ),
      }
    : undefined
}

export const toValue = (name, text) => (isInteger(name) ? Number(text) : text)
export const builder = (cases) => ours.builder(cases, specOf)
export const matcher = (cases) => ours.matcher(cases, specOf)
