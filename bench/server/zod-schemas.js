/**
 * The schemas of typebox-schemas.js, in either version of Zod. `params` and `query` are shapes,
 * since oRPC takes them as one object.
 */
export const zodSchemas = (z, { maxLength }) => ({
  params: { id: z.coerce.number().int() },
  query: { q: z.string().max(maxLength), page: z.coerce.number().int().min(1).optional() },
  item: z.object({
    id: z.number().int(),
    title: z.string().max(maxLength),
    page: z.number().int().optional(),
    tags: z.array(z.string()),
  }),
})
