// The layout of a key's or a column's values.
import { chooseLayout, type Circumstances } from './choose-layout.ts';
import { groupBy } from './tally.ts';
import { spotStamps, type Spot } from './spot-stamps.ts';

export interface ValueLayouts {
  /** To be tried in this order. */
  layouts: string[];
  /** A date or a time of day alone is only half a stamp, if the record has the other half elsewhere. */
  kind: Spot['kind'];
}

const LEAST_SHARE = 0.8;
const MOST_LAYOUTS = 3;

/** A layout that is the beginning of another must be tried after it. */
export const longestFirst = (layouts: readonly string[]): string[] =>
  [...new Set(layouts)].toSorted((a, b) => b.replaceAll('%#z', '').length - a.replaceAll('%#z', '').length);

/** Infers the layouts of these values, given in log order. Null unless most of them are a timestamp and little else. */
export function inferLayouts(values: readonly string[], context: Circumstances): ValueLayouts | null {
  const filled = values.filter((value) => value !== '' && value !== '-');
  // Windows PowerShell and older .NET write times in JSON as `/Date(ms)/`. The number is UTC, whatever follows it.
  const [wrapped] = /^\\?\/Date\((?=\d{12})/.exec(filled[0] ?? '') ?? [];
  if (wrapped) return { layouts: [`${wrapped}%s`], kind: 'epoch' };
  const found = filled.flatMap((value) => {
    const candidate = spotStamps(value, context.codec)[0];
    return candidate?.start === 0 && /^\W*$|^ ?[([].*[)\]]$/.test(value.slice(candidate.end))
      ? [{ value, candidate }]
      : [];
  });
  const groups = groupBy(found, ({ candidate }) => candidate.layouts.join('\n'));
  const kind = groups[0]?.[0]!.candidate.kind;
  const choices = groups
    .filter((group) => group[0]!.candidate.kind === kind)
    .slice(0, MOST_LAYOUTS)
    .map((group) => {
      const texts = group.map(({ value }) => value);
      return chooseLayout(group[0]!.candidate.layouts, texts, context);
    })
    .filter(({ flow }) => flow.count > 0);
  const count = choices.reduce((sum, { flow }) => sum + flow.count, 0);
  if (kind === undefined || count < LEAST_SHARE * filled.length) return null;
  return { layouts: longestFirst(choices.map(({ layout }) => layout)), kind };
}
