// cors ships no types. This has the shape of those that users install for it.
declare module 'cors' {
  import type { IncomingHttpHeaders } from 'node:http'

  export default function cors<
    Request extends { method?: string | undefined; headers: IncomingHttpHeaders } = {
      method?: string | undefined
      headers: IncomingHttpHeaders
    },
  >(
    options?: { origin?: string } | ((req: Request) => void),
  ): (
    req: Request,
    res: {
      statusCode?: number | undefined
      setHeader(key: string, value: string): unknown
      end(): unknown
    },
    next: (error?: unknown) => unknown,
  ) => void
}
