import { NAMING_KEYWORDS } from '../../shared/schema/index.js'
import {
  brokenSnapshot,
  checkVersion,
  mapInner,
  type Snapshot,
} from '../../shared/snapshot/snapshot.js'
import { isObject } from '../../shared/values.js'

const isText = (value: unknown): value is string => typeof value === 'string'
const isRecord = (value: unknown): value is Record<string, unknown> =>
  isObject(value) && !Array.isArray(value)
const isListOf = (test: (item: unknown) => boolean, value: unknown): boolean =>
  Array.isArray(value) && value.every(test)

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS']
const KINDS = [undefined, 'form', 'multipart', 'text', 'binary', 'events']

/** Finds what a merge or an editor may have broken in a snapshot. */
class SnapshotCheck {
  constructor(
    private readonly snapshot: Snapshot,
    private readonly location: string,
  ) {}

  schema(saved: unknown): void {
    if (saved === undefined || typeof saved === 'boolean') return
    if (isText(saved)) {
      return this.assert(
        Object.hasOwn(this.snapshot.schemas, saved),
        `names the schema "${saved}", which it lacks`,
      )
    }
    this.assert(isRecord(saved), 'has a schema that is not one')
    const { type = [], required = [], enum: values = [], $ref } = saved
    this.assert(
      [type].flat().every(isText) &&
        isListOf(isText, required) &&
        Array.isArray(values) &&
        NAMING_KEYWORDS.every((keyword) => isRecord(saved[keyword] ?? {})),
      'has a schema whose keywords are of the wrong type',
    )
    this.schema($ref)
    mapInner(saved, (inner) => this.schema(inner))
  }

  route(saved: unknown): void {
    this.assert(
      isRecord(saved) && METHODS.includes(saved.method as string) && isText(saved.path),
      'needs a method and a path',
    )
    const {
      params,
      query,
      headers,
      state,
      body = {},
      responses = {},
      security = {},
      hash = [],
    } = saved
    for (const schema of [params, query, headers, state]) this.schema(schema)
    this.assert(
      isRecord(responses) && isRecord(security) && isListOf(isText, hash),
      'has responses, security or a hash of the wrong type',
    )
    for (const each of [body, ...Object.values(responses)]) this.body(each)
    for (const each of Object.values(security)) {
      this.assert(
        isRecord(each) && isListOf(isRecord, each.schemes),
        'has security with no schemes',
      )
    }
  }

  private body(saved: unknown): void {
    this.assert(
      isRecord(saved) && KINDS.includes(saved.kind as string),
      'has a body of no known kind',
    )
    this.schema(saved.schema)
    this.schema(saved.headers)
  }

  private assert(condition: boolean, reason: string): asserts condition {
    if (!condition) throw brokenSnapshot(`is broken: ${this.location} ${reason}`)
  }
}

/** @throws RouteError `INVALID_SNAPSHOT` */
export function checkSnapshot(value: unknown): asserts value is Snapshot {
  checkVersion(value)
  for (const [name, saved] of Object.entries(value.routes)) {
    new SnapshotCheck(value, `the route ${name}`).route(saved)
  }
  for (const [name, saved] of Object.entries(value.schemas)) {
    new SnapshotCheck(value, `the schema ${name}`).schema(saved)
  }
}
