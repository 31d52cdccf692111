import type { TaskTable } from './tasks.ts';

/** Every kind of work that the pool can run, on its workers and on the calling thread alike. */
export const TASKS = {
  index: async () => (await import('../index/index-task.ts')).runIndex,
  count: async () => (await import('../scan/scan-tasks.ts')).runCount,
  list: async () => (await import('../scan/scan-tasks.ts')).runList,
  marks: async () => (await import('../groups/marks-task.ts')).run,
  buckets: async () => (await import('../timeline/buckets-task.ts')).run,
  values: async () => (await import('../stats/values-task.ts')).run,
  shapes: async () => (await import('../patterns/shapes-task.ts')).run,
  valueSample: async () => (await import('../what-changed/value-sample-task.ts')).run,
} satisfies TaskTable;
