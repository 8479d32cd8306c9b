import { createORPCClient } from '@orpc/client'
import { oc } from '@orpc/contract'
import { OpenAPILink } from '@orpc/openapi-client/fetch'

const contract = { show: oc.route({ method: 'GET', path: '/books/{id}' }) }

export const load = (url, fetch, id) =>
  createORPCClient(new OpenAPILink(contract, { url, fetch })).show({ id })
