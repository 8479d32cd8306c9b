// An id names a file of `contenders/`.
export const CONTENDERS = [
  { id: 'ours' },
  { id: 'orpc', name: 'oRPC', schemas: 'Zod 4' },
  { id: 'ts-rest', name: 'ts-rest', schemas: 'Zod 3' },
  { id: 'hono', name: 'Hono', schemas: 'Zod 4' },
]
