import snapshot from 'bench:snapshot'
import { createClient, fromSnapshot } from 'route-contract/client'

export const loadBook = async (fetch) =>
  (await createClient(fromSnapshot(snapshot), { fetch }).books.show({ params: { id: '7' } })).body
