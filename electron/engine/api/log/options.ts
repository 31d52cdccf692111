// Options as the operations take them, after a host has parsed or validated them. The names are the command line's
// flags in camel case, and types.ts documents them.
import { KerfError } from '../../../../shared/errors.ts';
import type { DayOrder } from '../../../../shared/format/detect/infer/day-order.ts';
import type { Grouping } from '../../../../shared/groups/grouping.ts';
import { readSignedDuration } from '../../../../shared/time/duration.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import type { TimeOptions } from '../../query/select/time-options.ts';

export const MIN_YEAR = 1900;
export const MAX_YEAR = 2200;

/** Without a name it applies to every source. */
export interface Shift {
  name: string | null;
  by: Micros;
}

export interface SourceOptions {
  command?: string[];
  include?: string[];
  exclude?: string[];
  shift?: Shift[];
  salvage?: boolean;
  allFormats?: boolean;
  format?: string;
  timeFormat?: string;
  encoding?: string;
  dayOrder?: DayOrder;
  tz?: string;
  year?: number;
  extract?: string[];
}

export interface SelectOptions extends TimeOptions {
  query?: string;
  assumeSorted?: boolean;
  patterns?: boolean;
}

/** What an operation needs of a table's rows. */
export interface TableOptions {
  /** A sample will do: of the range, or of all times. */
  sample?: 'range' | 'all times';
  /** Only their number, which the caller asks the server for. */
  countsApart?: boolean;
}

export interface GroupOptions {
  groupBy?: string[];
  groupStart?: string;
  groupEnd?: string;
}

export interface SliceOptions extends SelectOptions, GroupOptions {
  head?: number;
  tail?: number;
  context?: number;
  follow?: boolean;
  sort?: string;
  desc?: boolean;
}

/** Parses `web2.log=+1.5s` or `-2m`. Null if it is neither. */
export function parseShift(text: string): Shift | null {
  const cut = text.lastIndexOf('=');
  const by = readSignedDuration(text.slice(cut + 1));
  return by === null ? null : { name: cut < 0 ? null : text.slice(0, cut), by };
}

export const parseFieldNames = (text: string): string[] => text.split(',').map((name) => name.trim());

export const hasRange = ({ since, after, until, through, around, last }: TimeOptions): boolean =>
  (since ?? after ?? until ?? through ?? around ?? last) !== undefined;

export function groupingOf({ groupBy, groupStart, groupEnd }: GroupOptions): Grouping | null {
  if (groupBy !== undefined) return { by: groupBy, start: groupStart, end: groupEnd };
  if ((groupStart ?? groupEnd) === undefined) return null;
  throw new KerfError(
    'usage',
    '--group-start and --group-end need --group-by. Where requests do not overlap, use --group-by source.',
  );
}

export function checkSort({ sort, desc, follow, context }: SliceOptions): void {
  const refuse = (message: string): never => {
    throw new KerfError('usage', message);
  };
  if (sort === undefined) return desc ? refuse('--desc needs a field to sort by, as in --sort time.') : undefined;
  if (sort === '') refuse('Give --sort a field, as in --sort duration_ms, or --sort time.');
  if (follow) refuse('A sort needs all its entries first, so it cannot be followed. Leave out --follow or --sort.');
  if (context) refuse('Sorted entries have no neighbours. Leave out --context or --sort.');
}
