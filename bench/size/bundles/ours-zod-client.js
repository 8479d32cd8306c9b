import { createClient } from 'route-contract/client'
import { contract } from '../../../test/package/zod-contract.js'

export const loadBook = async (fetch) =>
  (await createClient(contract, { fetch }).books.show({ params: { id: '7' } })).body
