import { href, route } from 'route-contract'

const show = route.get('/books/:id')

export const link = (id) => href(show, { params: { id } })
