// Serves the same handler from a hand-written route and from a contract route, in two apps that are
// otherwise alike.
import Fastify from 'fastify'
import { defineContract, route } from 'route-contract'
import { expressContract } from 'route-contract/express'
import { fastifyContract } from 'route-contract/fastify'
import { EXPRESSES, listen } from '../support/servers.js'

const contractOf = ({ method = 'get', path = '/it', contractPath = path, spec }) =>
  defineContract({ it: route[method](contractPath, spec) })

/**
 * @param twin `spec` is the contract's, `schema` the hand-written route's, and `options` both's.
 * `setUp` gets each app first.
 */
export async function fastifyTwins(t, twin) {
  const { method = 'get', path = '/it', schema, options, handler, setUp, server } = twin
  const [plain, ours] = [Fastify(server), Fastify(server)]
  await setUp?.(plain)
  await setUp?.(ours)
  plain[method](path, { ...options, ...(schema && { schema }) }, handler)
  ours.register(fastifyContract(contractOf(twin), { it: { ...options, handler } }))
  return Promise.all([plain, ours].map(async (app) => ({ ...(await listen(t, app)), app })))
}

/** Both routes are mounted at `/api`. `setUp` gets each app before them, and `after` after. */
export async function expressTwins(t, express, twin) {
  const { method = 'get', path = '/it', middleware = [], handler, setUp, after, options } = twin
  const routers = [
    express.Router()[method](path, ...middleware, handler),
    expressContract(contractOf(twin), { it: { middleware, handler } }, options),
  ]
  const servers = routers.map(async (router) => {
    const app = express().set('env', 'test')
    setUp?.(app)
    app.use('/api', router)
    after?.(app)
    return { ...(await listen(t, app)), app }
  })
  return Promise.all(servers)
}

export const onEachExpress = (t, title, run) =>
  Object.entries(EXPRESSES).forEach(([name, express]) =>
    t.test(`${title} (${name})`, (t) => run(t, express)),
  )

/** Asserts that each twin gives what is wanted when it is asked. */
export async function assertAlike(t, twins, ask, wanted, title) {
  const [plain, ours] = [await ask(twins[0]), await ask(twins[1])]
  t.strictSame({ plain, ours }, { plain: wanted, ours: wanted }, title)
}

/** Asks for a path, and gives the answer's status and body. */
export const answerTo = (path, options) => async (server) => {
  const { status, json, text } = await server.send(path, options)
  return [status, json ?? text]
}

export const posting = (type, body, headers) => ({
  method: 'POST',
  headers: { 'content-type': type, ...headers },
  body,
})

export const UPLOAD = posting(
  'multipart/form-data; boundary=b',
  '--b\r\nContent-Disposition: form-data; name="title"\r\n\r\nEmma\r\n' +
    '--b\r\nContent-Disposition: form-data; name="doc"; filename="a.txt"\r\n\r\nink\r\n--b--\r\n',
)
