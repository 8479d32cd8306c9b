import { GCProfiler, getHeapStatistics } from 'node:v8'

/**
 * Starts to count. The function that it returns gives the bytes allocated on the JavaScript heap
 * since, collected or not.
 */
export function countAllocation() {
  const profiler = new GCProfiler()
  profiler.start()
  const start = getHeapStatistics().used_heap_size
  return () => {
    const grown = getHeapStatistics().used_heap_size - start
    const freedBy = ({ beforeGC, afterGC }) =>
      beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize
    return profiler.stop().statistics.reduce((sum, collection) => sum + freedBy(collection), grown)
  }
}
