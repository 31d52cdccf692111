import type { Micros } from '../../../../shared/time/micros.ts';
import type { TimeContext } from '../../../../shared/time/typed-time.ts';
import type { Source } from '../../core/source/source.ts';
import { timeContextOf } from '../../core/source/time-context.ts';
import type { Table } from './table.ts';

/** As `timeContextOf`, with the times that the tables had when they were last measured. */
export function timeContextWith(
  tables: readonly Table[],
  sources: readonly Source[],
  zone: string | null,
  current: Micros | null,
): TimeContext {
  const context = timeContextOf(sources, zone, current);
  const times = tables.flatMap(({ extent }) => (extent?.span ? [extent.span.from, extent.span.until - 1] : []));
  if (times.length === 0) return context;
  times.push(...Object.values(context.span ?? {}));
  const span = { first: Math.min(...times), last: Math.max(...times) };
  const reference = current === null ? { time: span.first, name: 'the first entry' } : context.reference;
  return { ...context, span, reference };
}
