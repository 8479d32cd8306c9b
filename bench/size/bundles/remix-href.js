import { createHref } from '@remix-run/route-pattern/href'

export const link = (id) => createHref('/books/:id', { id })
