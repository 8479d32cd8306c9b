export type { Snapshot } from '../../shared/snapshot/snapshot.js'
export type { Change, ChangeCode } from './change.js'
export { compareContracts } from './compare-contracts.js'
export { toSnapshot } from './save/to-snapshot.js'
