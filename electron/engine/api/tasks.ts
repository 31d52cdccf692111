import type { TaskTable } from '../core/pool/task.ts';

/** Every kind of work that the pool can run, on its workers and on the calling thread alike. */
export const TASKS = {
  index: async () => (await import('../core/index/index-task.ts')).runIndex,
  count: async () => (await import('../core/scan/scan-tasks.ts')).runCount,
  list: async () => (await import('../core/scan/scan-tasks.ts')).runList,
  marks: async () => (await import('../query/groups/marks-task.ts')).run,
  buckets: async () => (await import('../analysis/timeline/buckets-task.ts')).run,
  series: async () => (await import('../analysis/timeline/series-task.ts')).run,
  sort: async () => (await import('../analysis/sort/sort-task.ts')).run,
  values: async () => (await import('../analysis/stats/values-task.ts')).run,
  shapes: async () => (await import('../analysis/patterns/shapes-task.ts')).run,
  runShapes: async () => (await import('../analysis/changes/runs/run-shapes-task.ts')).run,
  valueSample: async () => (await import('../analysis/changes/value-sample-task.ts')).run,
  sqlRows: async () => (await import('../analysis/sql/table/table-tasks.ts')).runRows,
  sqlFields: async () => (await import('../analysis/sql/table/table-tasks.ts')).runFields,
} satisfies TaskTable;
