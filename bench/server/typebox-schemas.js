import { Type } from '@sinclair/typebox'

export const typeboxSchemas = ({ maxLength }) => ({
  params: Type.Object({ id: Type.Integer() }),
  query: Type.Object({
    q: Type.String({ maxLength }),
    page: Type.Optional(Type.Integer({ minimum: 1 })),
  }),
  item: Type.Object({
    id: Type.Integer(),
    title: Type.String({ maxLength }),
    page: Type.Optional(Type.Integer()),
    tags: Type.Array(Type.String()),
  }),
})
