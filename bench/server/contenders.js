// `app` names a file of `apps/`.

export const OURS_ON_FASTIFY = { id: 'ours', app: 'fastify-ours' }
export const OURS_ON_EXPRESS = { id: 'ours', app: 'express-ours' }

export const FASTIFY_CONTENDERS = [
  OURS_ON_FASTIFY,
  { id: 'plain', app: 'fastify-plain', name: 'plain Fastify', schemas: 'TypeBox on Ajv' },
  { id: 'ts-rest', app: 'fastify-ts-rest', name: 'ts-rest', schemas: 'Zod 3' },
  { id: 'hono', app: 'hono', name: 'Hono', schemas: 'Zod 4' },
  { id: 'orpc', app: 'fastify-orpc', name: 'oRPC', schemas: 'Zod 4' },
]

export const EXPRESS_CONTENDERS = [
  OURS_ON_EXPRESS,
  {
    id: 'plain',
    app: 'express-plain',
    name: 'plain Express',
    schemas: 'no validation',
    unchecked: true,
  },
  { id: 'ts-rest', app: 'express-ts-rest', name: 'ts-rest', schemas: 'Zod 3' },
]
