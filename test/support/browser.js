import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome']
const HOW = 'no Chromium found: install it (apt-get install chromium), or set CHROMIUM to its path'

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find(existsSync)

/**
 * Launches Chromium for a test file. Without one it reports a skip, or under CI a failure, and
 * gives undefined.
 */
export async function launchBrowser(t) {
  if (!executablePath || !existsSync(executablePath)) {
    if (process.env.CI) t.fail(HOW)
    else {
      console.error(`Skipped the browser test: ${HOW}`)
      t.pass('browser test', { skip: HOW })
    }
    return
  }
  const browser = await chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-quic'],
  })
  t.teardown(() => browser.close())
  return browser
}
