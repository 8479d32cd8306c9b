import { once } from 'node:events'
import { createServer } from 'node:http'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Bookshop</title>
<style>
  html, body, #root { display: flex; flex: 1; height: 100%; margin: 0 }
  main { padding: 0 1.5rem; font: 16px/2 system-ui, sans-serif }
</style>
<div id="root"></div>
<script type="module" src="/app.js"></script>`

/** Bundles an app for the browser and serves it on loopback, at every path. */
export async function serve(entry, port = 0) {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(entry)],
    bundle: true,
    write: false,
    format: 'esm',
    jsx: 'automatic',
    // What Metro would do for the web. `react-native` is installed as an alias of react-native-web.
    resolveExtensions: ['.web.js', '.tsx', '.ts', '.js'],
    loader: { '.png': 'dataurl' },
    define: { global: 'globalThis' },
  })
  const server = createServer((request, response) => {
    const [type, body] =
      request.url === '/app.js' ? ['text/javascript', outputFiles[0].contents] : ['text/html', PAGE]
    response.writeHead(200, { 'content-type': `${type}; charset=utf-8` }).end(body)
  })
  await once(server.listen(port, '127.0.0.1'), 'listening')
  return { server, origin: `http://127.0.0.1:${server.address().port}` }
}
