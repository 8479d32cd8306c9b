import { compile } from 'path-to-regexp'

const show = compile('/books/:id')

export const link = (id) => show({ id })
