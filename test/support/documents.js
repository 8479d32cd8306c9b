// Makes a contract's document in each way, and reads its schemas with Ajv, which shares no code
// with the package.
import swagger from '@fastify/swagger'
import Ajv2020 from 'ajv/dist/2020.js'
import Ajv04 from 'ajv-draft-04'
import addFormats from 'ajv-formats'
import Fastify from 'fastify'
import { toSnapshot } from 'route-contract/changes'
import { fastifyContract } from 'route-contract/fastify'
import { toOpenApi } from 'route-contract/openapi'

export const info = { title: 'Test', version: '1' }

export async function swaggerOf(contract, options) {
  const app = Fastify()
  await app.register(swagger, options)
  const isGuarded = Object.values(toSnapshot(contract).routes).some((saved) => saved.security)
  const security = isGuarded ? { user: () => true } : {}
  await app.register(fastifyContract(contract, () => {}, { security })).ready()
  return app.swagger()
}

export const DOCUMENTS = {
  'toOpenApi 3.1': (contract) => toOpenApi(contract, { info }),
  'toOpenApi 3.0': (contract) => toOpenApi(contract, { info, openapi: '3.0.3' }),
  'swagger 3.1': (contract) => swaggerOf(contract, { openapi: { info, openapi: '3.1.0' } }),
  'swagger 3.0': (contract) => swaggerOf(contract, { openapi: { info } }),
}

const OPTIONS = { strict: false, logger: false, validateSchema: false, code: { optimize: false } }

/** OpenAPI 3.0's schemas are those of draft 4, with `nullable`. */
const validators = { 3.1: addFormats(new Ajv2020(OPTIONS)), '3.0': addFormats(new Ajv04(OPTIONS)) }

/** A function that tests a value against one of a document's schemas. */
export const compileIn = ({ openapi, components }, schema) =>
  validators[openapi.slice(0, 3)].compile({ allOf: [schema], components })

export const schemaOf = ({ content }) => Object.values(content)[0].schema
