import type { ColumnLayout } from './workspace-model.ts';

export type LogKind = Pick<ColumnLayout, 'format' | 'fields'>;

/** Whether one layout serves both logs: they have the same format, and mostly the same fields. */
export function isSameKind(one: LogKind, other: LogKind): boolean {
  if (one.format !== other.format) return false;
  const names = new Set(one.fields);
  const shared = other.fields.filter((name) => names.has(name)).length;
  return 2 * shared >= Math.max(one.fields.length, other.fields.length);
}
