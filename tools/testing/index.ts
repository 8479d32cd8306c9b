export { mockContract, type MockHandlers, type MockOptions } from './mock-contract.js'
export { sample, type SampleOptions } from './sample.js'
export { testClient, type TestedApp } from './test-client.js'
