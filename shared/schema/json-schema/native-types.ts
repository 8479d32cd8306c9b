// The types that JSON Schema lacks, and the keywords that typebox reads differently than we do.

import type { Rule } from '../libraries/typebox.js'
import { toRegExp, valuesOf, type Shape } from '../shape.js'
import {
  addressRule,
  bigintRule,
  dateRule,
  dateTimeRule,
  fileRule,
  multipleRule,
  safeIntegerRule,
} from './native-rules.js'

const KEYWORDS_OF_A_TYPE = /^(type|format|const|enum|min|max|exclusive|multipleOf|content)/

function dropKeywordsOfType(json: Record<string, unknown>): void {
  for (const keyword of Object.keys(json)) {
    if (KEYWORDS_OF_A_TYPE.test(keyword)) delete json[keyword]
  }
}

function dropRegExp(json: Record<string, unknown>, pattern: unknown): void {
  Object.assign(json, { type: 'string', pattern })
  delete json.source
  delete json.flags
}

/** How a document describes a native type's serialized form. */
function documentedFormOf(shape: Shape): object | undefined {
  switch (shape.type) {
    case 'Date':
      return { type: 'string', format: 'date-time' }
    case 'bigint':
      return { type: 'string', pattern: '^-?[0-9]+$', enum: valuesOf(shape)?.map(String) }
    case 'file':
      return { type: 'string', format: 'binary' }
    case 'undefined':
      return { not: {} }
  }
}

/** Rewrites a shape's JSON Schema for a document. */
export function describeNative(shape: Shape, json: Record<string, unknown>): void {
  const form = documentedFormOf(shape)
  if (form) dropKeywordsOfType(json)
  Object.assign(json, form)
  if (shape.type === 'RegExp') dropRegExp(json, shape.source)
  // `nullable` has become a member of its own, and an enum must hold only values of its type.
  const excludesNull = json.type !== undefined && ![json.type].flat().includes('null')
  if (excludesNull && Array.isArray(json.enum)) {
    json.enum = json.enum.filter((value) => value !== null)
  }
}

function ruleOfType(shape: Shape): Rule | undefined {
  switch (shape.type) {
    case 'Date':
      return dateRule(shape)
    case 'bigint':
      return bigintRule(shape)
    case 'file':
      return fileRule(shape)
    case 'undefined':
      return { check: () => false, error: () => 'must be left out' }
  }
}

/**
 * Rewrites a shape's JSON Schema for typebox, and returns the rules that replace the rest.
 */
export function checkNative(shape: Shape, json: Record<string, unknown>): Rule[] {
  const own = ruleOfType(shape)
  if (own) {
    dropKeywordsOfType(json)
    return [own]
  }
  const rules = shape.type?.includes('integer') ? [safeIntegerRule] : []
  if (shape.type === 'RegExp') {
    dropRegExp(json, RegExp(shape.source as string, (shape.flags as string).replace(/[gy]/g, '')))
  }
  if (typeof json.pattern === 'string') json.pattern = toRegExp(json.pattern)
  if (typeof json.multipleOf === 'number') {
    rules.push(multipleRule(json.multipleOf))
    delete json.multipleOf
  }
  if (json.format === 'date-time') {
    rules.push(dateTimeRule)
    delete json.format
  }
  // React Native and Safari 16 lack `canParse`.
  const isAddress = ['url', 'iri', 'iri-reference'].includes(json.format as string)
  if (isAddress && !globalThis.URL?.canParse) {
    rules.push(addressRule(json.format as string))
    delete json.format
  }
  return rules
}
