// tap loads its own hooks into every process that a test starts. They slow npm and the compilers
// down, and stop TypeScript 7's launcher. The tests want those processes as users run them.
import processOnSpawn from 'process-on-spawn'

processOnSpawn.removeAllListeners()
delete process.env.NODE_OPTIONS
