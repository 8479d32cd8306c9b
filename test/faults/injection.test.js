// Injects each fault into each function that an app supplies, on each host.
import { getEventListeners } from 'node:events'
import { setImmediate as tick } from 'node:timers/promises'
import t from 'tap'
import * as z from 'zod'
import { bearer, binary, defineContract, events, failure, route, text } from 'route-contract'
import { HOSTS, startHost } from './hosts.js'
import { createStreams, until, watchServer, watchTimers } from './leaks.js'

/** The case that is running. */
let run

/** Runs the case's fault, if this is its site, and returns what the site would otherwise. */
function at(site, value) {
  run.reached.add(site)
  if (site !== run.site) return value
  const result = FAULTS[run.fault]()
  return result instanceof Promise ? result.then(() => value) : value
}

const conflict = () => failure(contract, 409, { message: 'Taken' })

function throwing(value) {
  throw value
}

function setInvalidHeader() {
  run.response?.header('x name', 'a')
}

async function disconnect() {
  run.client.cut()
  await run.watched.responses.at(-1).closed
}

const FAULTS = {
  none: () => {},
  throw: () => throwing(Error('secret')),
  rejection: async () => throwing(Error('secret')),
  'throw of undefined': () => throwing(undefined),
  'rejection with null': async () => throwing(null),
  'rejection with text': async () => throwing('text'),
  failure: async () => throwing(conflict()),
  'invalid header': async () => setInvalidHeader(),
  'invalid header and failure': async () => (setInvalidHeader(), throwing(conflict())),
  'early response': async () => void run.response?.status(418).send(),
  'early response and rejection': async () => (
    run.response?.status(418).send(),
    throwing(Error('secret'))
  ),
  disconnect,
  'disconnect and rejection': async () => (await disconnect(), throwing(Error('secret'))),
}

const refined = (site) => z.string().refine(() => at(site, true))
const codec = z.codec(z.string(), z.string(), {
  decode: (value) => at('decoder', value),
  encode: (value) => at('encoder', value),
})
const input = {
  query: z.object({ q: refined('query refinement') }),
  body: z.object({ a: refined('body refinement'), b: codec }),
}
const encodes = z.codec(z.string(), z.string(), {
  decode: (value) => value,
  encode: (value) => at('encoder', value),
})

const contract = defineContract(
  {
    node: route.post('/node', { ...input, responses: { 200: text() } }),
    web: route.post('/web', { ...input, responses: { 200: text() } }),
    chunks: route.post('/chunks', { ...input, responses: { 200: text() } }),
    events: route.post('/events', { ...input, responses: { 200: events(z.string()) } }),
    bare: route.post('/bare', { responses: { 200: text() } }),
    upload: route.post('/upload', { body: binary() }),
    json: route.post('/json', { ...input, responses: { 200: z.object({ a: encodes }) } }),
  },
  { security: { user: bearer() }, responses: { 409: z.object({ message: z.string() }) } },
)

async function* produce() {
  yield await at('first chunk', 'a')
  await until(() => run.watched.responses.at(-1).heads || run.client.request.destroyed)
  yield await at('later chunk', 'b')
}

const BODIES = {
  node: () => run.streams.node(['a', 'b']),
  web: () => run.streams.web(['a', 'b']),
  chunks: () => run.streams.iterator(produce()),
  events: () => run.streams.iterator(produce()),
  bare: () => 'a',
  upload: () => 'a',
  json: () => ({ a: 'a' }),
}

/** Continues synchronously unless the value is a promise, so that a throw stays a throw. */
const andThen = (value, next) => (value instanceof Promise ? value.then(next) : next(value))

const app = {
  contract,
  onResponse: (response) => void (run.response = response),
  log: (line) => run.logs.push(line),
  hook: (request, _response, next) => {
    // A promise and `next` both end a hook on Fastify, where using both must not run it twice.
    return andThen(at('hook'), () => next())
  },
  handler(request, response) {
    run.handled++
    run.signal = request.signal
    if (run.site === 'mapError') throw Error('secret')
    return andThen(at('handler'), () => response.send(BODIES[run.route]()))
  },
  options: {
    keepAlive: 60_000,
    security: { user: (token) => at('verifier', token === 'good' && {}) },
    mapError: (_error) => at('mapError', undefined),
  },
}

const SCHEMA_SITES = ['query refinement', 'body refinement', 'decoder']
const SITES = ['verifier', ...SCHEMA_SITES, 'hook', 'handler', 'mapError']

/** Whether a case's fault can take effect. A fetch handler has no reply before its hooks. */
const reachesResponse = ({ host, site }) =>
  !(host.startsWith('fetch') && ['verifier', 'query refinement'].includes(site))

/** The status of a complete response, `'cut'` for one that breaks off, or `'left'`. */
function expectedOf(each) {
  const { host, site, route } = each
  let { fault } = each
  if (!reachesResponse(each)) fault = fault.replace(/^(invalid header|early response)( and )?/, '')
  if (/^disconnect/.test(fault)) return 'left'
  const hasBegun = site === 'later chunk' || (route === 'events' && site === 'first chunk')
  const fails = /throw|rejection|failure/.test(fault)
  if (hasBegun) return fails && route !== 'events' ? 'cut' : 200
  if (/^early response/.test(fault)) return 418
  // After an async `onSend` hook, Fastify handles the invalid header itself, and keeps the status.
  if (fault === 'invalid header and failure' && /slow/.test(host)) return 409
  if (/^invalid header/.test(fault)) return 500
  if (fault === 'failure') return 409
  if (/^throw/.test(fault) && SCHEMA_SITES.includes(site)) return 400
  return fails || site === 'mapError' ? 500 : 200
}

function* listCases(host) {
  const faults = Object.keys(FAULTS)
  for (const site of SITES) {
    for (const route of ['node', 'web', 'events']) {
      for (const fault of faults) yield { host, site, route, fault }
    }
  }
  // With no body to read, nothing stands between a verifier and the handler.
  for (const fault of faults) yield { host, site: 'verifier', route: 'bare', fault }
  // Once a stream has been given to the host, its headers are no longer the app's to change.
  for (const site of ['first chunk', 'later chunk']) {
    for (const route of ['chunks', 'events']) {
      for (const fault of faults.filter((name) => !/header|early/.test(name))) {
        yield { host, site, route, fault }
      }
    }
  }
  // A response cannot wait for an encoder.
  for (const fault of faults.filter((name) => /^throw/.test(name))) {
    yield { host, site: 'encoder', route: 'json', fault }
  }
}

const HEADERS = { authorization: 'Bearer good', 'content-type': 'application/json' }
const BODY = '{"a":"a","b":"b"}'

for (const host of Object.keys(HOSTS)) {
  t.test(host, async (t) => {
    t.capture(console, 'error', (error) => run.logs.push(error))
    const timers = watchTimers(t)
    const { server, open } = await startHost(t, host, app)
    const watched = watchServer(server)

    function begin(each, headers = HEADERS) {
      const state = { handled: 0, reached: new Set(), logs: [], streams: createStreams() }
      run = { ...each, ...state, watched, client: open(`/${each.route}?q=a`, headers) }
      watched.responses.length = 0
      return run.client
    }

    /** Waits for the request to end on both sides, and returns what it has left behind. */
    async function finish() {
      const outcome = await run.client.outcome
      const [seen] = watched.responses
      await seen.closed
      for (let count = 0; count < 8; count++) await tick()
      const leaks = () =>
        Object.entries({
          'a second response': seen.heads > 1,
          'a second call of the handler': run.handled > 1,
          'a stream': run.streams.open.size,
          'a timer': timers.size,
          'a listener on the connection': watched.addedListeners().length,
          'a listener on the signal':
            run.signal?.aborted === false && getEventListeners(run.signal, 'abort').length,
        }).flatMap(([name, isLeft]) => (isLeft ? name : []))
      await until(() => !leaks().length)
      return { ...outcome, leaks: leaks() }
    }

    for (const each of listCases(host)) {
      const { site, route, fault } = each
      begin(each).request.end(BODY)
      const { status, text, isComplete, leaks } = await finish()
      const expected = expectedOf(each)
      const outcome = isComplete ? status : expected === 'left' ? 'left' : 'cut'
      const isVerified =
        site !== 'verifier' || expected === 200 || /^invalid header$|^disconnect$/.test(fault)
      const failsEvents = route === 'events' && /chunk/.test(site) && expected === 200
      t.strictSame(
        {
          outcome,
          leaks,
          isReached: run.reached.has(site),
          isHandledUnverified: !isVerified && run.handled > 0,
          hasErrorEvent: failsEvents && /event: error/.test(text),
        },
        {
          outcome: expected,
          leaks: [],
          isReached: true,
          isHandledUnverified: false,
          hasErrorEvent: failsEvents && fault !== 'none',
        },
        `${fault} in the ${site} (${route})`,
      )
    }

    for (const [title, headers] of Object.entries({
      'with a length': { ...HEADERS, 'content-length': 1000 },
      'with no length': HEADERS,
      'with no length or type': { authorization: HEADERS.authorization },
    })) {
      for (const site of ['verifier', 'hook', undefined]) {
        // Any bytes are valid here, so only the cut shows that they are not the whole.
        const client = begin({ route: 'upload', site, fault: 'disconnect' }, headers)
        client.request.write(BODY)
        if (!site) {
          await until(() => run.reached.has('hook'))
          await tick()
          client.cut()
        }
        const { leaks } = await finish()
        t.strictSame(
          [run.handled, leaks],
          [0, []],
          `an upload ${title}, cut in the ${site ?? 'body'}`,
        )
      }
    }

    begin({ route: 'node' }, { ...HEADERS, authorization: 'Bearer bad' }).request.end(BODY)
    t.has([await finish(), run.handled], [{ status: 401, leaks: { length: 0 } }, 0], 'a bad token')
  })
}
