const NAMES = `
  accept age allow alt-svc authorization cache-control connection cookie date etag expect expires
  forwarded from host last-modified location origin pragma public-key-pins range referer
  retry-after strict-transport-security tk trailer transfer-encoding upgrade user-agent vary via
  warning www-authenticate`

const FAMILIES = 'accept- access-control- content- if- proxy-auth sec-fetch- sec-websocket-'

/** Whether Node's types declare a request header as a string, which other middleware relies on. */
export function isCommonHeader(given: string): boolean {
  const name = given.toLowerCase()
  return (
    NAMES.trim().split(/\s+/).includes(name) ||
    FAMILIES.split(' ').some((start) => name.startsWith(start))
  )
}
