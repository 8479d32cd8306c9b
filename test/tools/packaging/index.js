export { publint } from 'publint'
