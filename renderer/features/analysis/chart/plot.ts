// What the chart draws. Heights are shares of the plot, from 0 at its bottom to 1 at its top.
import type { FieldSeries, Series } from '../../../../shared/api/stats-model.ts';
import { writeFieldName } from '../../../../shared/query/write-query.ts';
import { SECOND } from '../../../../shared/time/micros.ts';

export const FIGURES = {
  percentiles: 'Percentiles',
  p50: 'Median',
  p95: 'p95',
  p99: 'p99',
  max: 'Maximum',
  mean: 'Mean',
  sum: 'Sum',
  rate: 'Sum per second',
  entries: 'Entries per second',
  heat: 'Heat map',
};

export type Figure = keyof typeof FIGURES;
type LineFigure = Exclude<Figure, 'percentiles' | 'heat'>;

export interface Line {
  name: string;
  /** A `data-colour` of the theme, a percentile's name, or `rest`. */
  colour: string;
  /** For each bucket; null where it has no numbers. */
  values: (number | null)[];
}

export interface Plot {
  lines: Line[];
  /** The values at equal steps from the bottom to the top: the edges of a heat map's bins, or just the two ends. */
  levels: number[];
  /** Whether heights are the field's own values, so that a band of them selects entries. */
  hasBands: boolean;
  isHeat: boolean;
  /** Written after a value. */
  unit: string;
}

const REST_COLOUR = 'rest';
/** Keeps the highest line clear of the top. */
const HEADROOM = 1.05;
const PLAIN_DIGITS = { useGrouping: false, maximumSignificantDigits: 15 };

function valuesOf({ buckets }: Series, figure: LineFigure, seconds: number): Line['values'] {
  return buckets.map((bucket) => {
    if (figure === 'entries') return (bucket?.count ?? 0) / seconds;
    if (figure === 'rate') return (bucket?.sum ?? 0) / seconds;
    return figure === 'sum' ? (bucket?.sum ?? 0) : (bucket?.[figure] ?? null);
  });
}

function linesOf({ series, grid }: FieldSeries, figure: Exclude<Figure, 'heat'>, isSplit: boolean): Line[] {
  const seconds = grid.step / SECOND;
  return series.flatMap((each, index) => {
    if (figure === 'percentiles' && !isSplit)
      return (['p99', 'p95', 'p50'] as const).map((name) => ({ name, colour: name, values: valuesOf(each, name, 1) }));
    const values = valuesOf(each, figure === 'percentiles' ? 'p95' : figure, seconds);
    if (!isSplit) return [{ name: FIGURES[figure], colour: 'p95', values }];
    const isRest = each.value === undefined;
    return [{ name: isRest ? '(other)' : String(each.value), colour: isRest ? REST_COLOUR : String(index), values }];
  });
}

/** Away from zero, to two significant digits. */
function roundOut(number: number): number {
  if (number === 0) return 0;
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(number))) - 1);
  return Number((Math.sign(number) * Math.ceil(Math.abs(number) / unit) * unit).toPrecision(3));
}

export function plotOf(data: FieldSeries, figure: Figure, isSplit: boolean): Plot {
  const ownUnit = data.unit === null ? '' : ` ${data.unit}`;
  if (figure === 'heat') return { lines: [], levels: data.edges, hasBands: true, isHeat: true, unit: ownUnit };
  const lines = linesOf(data, figure, isSplit);
  const values = lines.flatMap((line) => line.values.map((value) => value ?? 0));
  const [bottom, top] = [roundOut(Math.min(0, ...values)), roundOut(HEADROOM * Math.max(0, ...values))];
  const unit = figure === 'entries' ? '/s' : figure === 'rate' ? `${ownUnit}/s` : ownUnit;
  const hasBands = !['sum', 'rate', 'entries'].includes(figure);
  return { lines, levels: [bottom, top > bottom ? top : 1], hasBands, isHeat: false, unit };
}

/** The heights of a band between two others. In a heat map it takes in whole bins. */
export function bandBetween({ levels, isHeat }: Plot, one: number, other: number): [low: number, high: number] {
  const [low, high] = [Math.min(one, other), Math.max(one, other)];
  const bins = levels.length - 1;
  return isHeat ? [Math.floor(low * bins) / bins, Math.ceil(high * bins) / bins] : [low, high];
}

export function valueAt({ levels, isHeat }: Plot, height: number): number {
  if (isHeat) return levels[Math.round(height * (levels.length - 1))]!;
  return Number((levels[0]! + height * (levels[1]! - levels[0]!)).toPrecision(3));
}

export function heightOf({ levels }: Plot, value: number): number {
  const step = levels.findLastIndex((level) => level <= value);
  if (step < 0 || step === levels.length - 1) return step < 0 ? 0 : 1;
  return (step + (value - levels[step]!) / (levels[step + 1]! - levels[step]!)) / (levels.length - 1);
}

/** A band that reaches an edge of the plot is open there, since entries lie beyond a line of percentiles. */
export const valuesOfBand = (plot: Plot, [low, high]: [number, number]): [number, number] => [
  low > 0 ? valueAt(plot, low) : -Infinity,
  high < 1 ? valueAt(plot, high) : Infinity,
];

export function bandTerm(field: string, unit: string | null, [low, high]: [number, number]): string {
  const bound = (operator: string, value: number): string[] =>
    Number.isFinite(value)
      ? [writeFieldName(field) + operator + value.toLocaleString('en-US', PLAIN_DIGITS) + (unit ?? '')]
      : [];
  return [...bound('>=', low), ...bound('<', high)].join(' ');
}
