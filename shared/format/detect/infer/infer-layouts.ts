// The layout of a key's or a column's values.
import { chooseLayout, type InferenceContext } from './choose-layout.ts';
import { groupBy } from '../sample/tally.ts';
import { findTimestampCandidates, type TimestampCandidate } from './timestamp-candidates.ts';

export interface ValueLayouts {
  /** To be tried in this order. */
  layouts: string[];
  /** A date or a time of day alone is only half a timestamp, if the record has the other half elsewhere. */
  kind: TimestampCandidate['kind'];
}

const MIN_SHARE = 0.8;
const MAX_LAYOUTS = 3;

/** A layout that is the beginning of another must be tried after it. */
export const longestFirst = (layouts: readonly string[]): string[] =>
  [...new Set(layouts)].toSorted((a, b) => b.replaceAll('%#z', '').length - a.replaceAll('%#z', '').length);

/** A writer may leave out seconds that are zero, so a layout that stops at the minute must not hide those of other lines. */
export const withSeconds = (layouts: readonly string[]): string[] => [
  ...new Set(layouts.flatMap((layout) => [layout.replace(/:%M(?=%#z| ?%p|$)/, ':%M:%S'), layout])),
];

/** Infers the layouts of these values, given in log order. Null unless most of them are a timestamp and little else. */
export function inferLayouts(values: readonly string[], context: InferenceContext): ValueLayouts | null {
  const filled = values.filter((value) => value !== '' && value !== '-');
  // Windows PowerShell and older .NET write times in JSON as `/Date(ms)/`. The number is UTC, whatever follows it.
  const [wrapped] = /^\\?\/Date\((?=\d{12})/.exec(filled[0] ?? '') ?? [];
  if (wrapped) return { layouts: [`${wrapped}%s`], kind: 'epoch' };
  const found = filled.flatMap((value) => {
    const candidate = findTimestampCandidates(value, context.codec)[0];
    return candidate?.start === 0 && /^\W*$|^ ?[([].*[)\]]$|^ [+-][01]\d:?[0-4][05]$/.test(value.slice(candidate.end))
      ? [{ value, candidate }]
      : [];
  });
  const groups = groupBy(found, ({ candidate }) => candidate.layouts.join('\n'));
  const kind = groups[0]?.[0]!.candidate.kind;
  const choices = groups
    .filter((group) => group[0]!.candidate.kind === kind)
    .slice(0, MAX_LAYOUTS)
    .map((group) => {
      const texts = group.map(({ value }) => value);
      return chooseLayout(group[0]!.candidate.layouts, texts, context);
    })
    .filter(({ progression }) => progression.count > 0);
  const count = choices.reduce((sum, { progression }) => sum + progression.count, 0);
  if (kind === undefined || count < MIN_SHARE * filled.length) return null;
  return { layouts: withSeconds(longestFirst(choices.map(({ layout }) => layout))), kind };
}
