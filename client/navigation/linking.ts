export { createLinking, type Linking, type LinkingOptions } from './linking/create-linking.js'
export type { ParamList } from './tree/param-types.js'
export { custom, drawer, stack, tabs } from './tree/trees.js'
export type { ScreenTree } from './tree/tree-types.js'
