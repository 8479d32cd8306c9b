// The far end of workers.js.
const methods = {
  async setUp(module, options) {
    Object.assign(methods, await (await import(module)).setUp(options))
  },
}

process.on('message', async ({ method, args }) => {
  try {
    process.send({ result: await methods[method](...args) })
  } catch (error) {
    process.send({ error: error.stack ?? String(error) })
  }
})
process.on('disconnect', () => process.exit())
