import { serve } from './serve.js'

const [api = 'dynamic'] = process.argv.slice(2)
if (api !== 'dynamic' && api !== 'static') {
  throw Error(`There is no "${api}" app; ask for "dynamic" or "static"`)
}

const { origin } = await serve(
  new URL(`${api}-app.tsx`, import.meta.url),
  Number(process.env.PORT ?? 0),
)
console.log(`The bookshop on React Navigation's ${api} API: ${origin}`)
