// The JSON Schema keywords that hold other schemas.

/** The keywords that hold a schema or a list of schemas. */
export const INNER_KEYWORDS = [
  'allOf',
  'anyOf',
  'oneOf',
  'not',
  'if',
  'then',
  'else',
  'items',
  'prefixItems',
  'contains',
  'unevaluatedItems',
  'additionalProperties',
  'unevaluatedProperties',
  'propertyNames',
]

/** The keywords that hold schemas by name. */
export const NAMING_KEYWORDS = [
  'properties',
  'patternProperties',
  'dependentSchemas',
  'dependencies',
]
