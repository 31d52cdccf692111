// Decides whether 03/04 is in March or in April.
import type { Codec } from '../../../text/codec.ts';
import { parseLayout } from '../../../time/layout.ts';
import type { Micros } from '../../../time/micros.ts';
import type { Format } from '../../definition/format.ts';
import { isTimed, layoutsOf } from '../../definition/parse-settings.ts';
import type { SampleLine } from '../../definition/sample-line.ts';
import { readSample } from '../sample/read-sample.ts';
import { compareProgressions, timeProgression } from '../sample/time-progression.ts';
import { textsWithFlag, type Warning } from '../../../warning.ts';

export type DayOrder = 'day-first' | 'month-first';

export interface DayOrderChoice {
  used: DayOrder;
  /** False when nothing in the log rules out the other order, and the user has not chosen. */
  settled: boolean;
}

const otherOrder = (order: DayOrder): DayOrder => (order === 'day-first' ? 'month-first' : 'day-first');

const SEPARATOR = String.raw`(?:%\[[^\]]+\]|%%|[^%]{0,2})`;
/** After a year the month always comes first. */
const DAY_AND_MONTH = new RegExp(String.raw`(?<!%[Yy]${SEPARATOR})(%-?[de]|%-?m)(${SEPARATOR})(%-?[de]|%-?m)`);
/** Nobody writes the month first in 14.03.2026, nor the day first in 03-14, which is an ISO date without its year. */
const CUSTOMARY = /%-?[de]\. ?%-?m\. ?%[Yy]|%m-?%d[ T/]%[HT]/;

const expandShorthand = (layout: string): string => layout.replaceAll('%D', '%m/%d/%y');

/** The order of day and month in a layout; null if it is unambiguous. */
function dayOrderOf(layout: string): DayOrder | null {
  const first = DAY_AND_MONTH.exec(expandShorthand(layout))?.[1];
  if (first === undefined) return null;
  return first.endsWith('m') ? 'month-first' : 'day-first';
}

const inDayOrder = (layout: string, order: DayOrder): string =>
  dayOrderOf(layout) === otherOrder(order) ? expandShorthand(layout).replace(DAY_AND_MONTH, '$3$2$1') : layout;

function withLayouts<F extends Format>(format: F, layouts: string[]): F {
  const distinct = [...new Set(layouts)];
  return { ...format, time: { ...format.time, format: distinct.length === 1 ? distinct[0]! : distinct } };
}

export interface DayOrderFacts {
  override?: DayOrder;
  /** The user wrote the layout, so its order is kept. */
  isDeclared: boolean;
  modified?: Micros;
}

/** The format with its day and month in the order that the user asks for, or else that the sample shows. */
export function resolveDayOrder(
  format: Format,
  lines: readonly SampleLine[],
  codec: Codec,
  { override, isDeclared, modified }: DayOrderFacts,
): { format: Format; dayOrder: DayOrderChoice | null } {
  const layouts = layoutsOf(format);
  const ambiguous = layouts.filter(dayOrderOf);
  if (ambiguous.length === 0 || !isTimed(format)) return { format, dayOrder: null };

  const inOrder = (some: string[], order: DayOrder): Format =>
    withLayouts(
      format,
      some.map((layout) => inDayOrder(layout, order)),
    );
  const using = (used: DayOrder, settled: boolean): { format: Format; dayOrder: DayOrderChoice } => ({
    format: inOrder(layouts, used),
    dayOrder: { used, settled },
  });
  const written = dayOrderOf(ambiguous[0]!)!;
  const timesIn = (order: DayOrder): Micros[] =>
    readSample(inOrder(ambiguous, order), lines, codec).map(({ wallTime }) => wallTime);
  const unswapped = timesIn(written);
  const swapped = timesIn(otherOrder(written));
  if (!override && unswapped.every(Number.isNaN) && swapped.every(Number.isNaN)) return { format, dayOrder: null };
  if (override) return using(override, true);
  if (isDeclared) return { format, dayOrder: { used: written, settled: true } };

  const { lacks } = parseLayout(ambiguous[0]!);
  const { lead, sure } = compareProgressions(
    timeProgression(unswapped, lacks),
    timeProgression(swapped, lacks),
    lacks ? NaN : modified,
  );
  if (!sure && CUSTOMARY.test(ambiguous[0]!)) return using(written, true);
  return using(lead < 0 ? otherOrder(written) : written, sure);
}

export function dayOrderWarning({ used }: DayOrderChoice): Warning {
  const example = used === 'day-first' ? '3 April' : '4 March';
  const text = `Nothing in the log tells day from month, so 03/04 is read as ${example}. If that is wrong, switch the day order`;
  return { code: 'day-order-ambiguous', ...textsWithFlag(text, `--day-order ${otherOrder(used)}`), data: { used } };
}
