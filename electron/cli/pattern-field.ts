// `--patterns`, which makes each message's pattern a field.
import { asksForPattern, needsPatterns, resolvePatternTerms } from '../../shared/query/resolve-pattern-terms.ts';
import { parseQuery } from '../../shared/query/parse-query.ts';
import { describeCount } from '../../shared/text/describe-count.ts';
import { countPatterns, type Census } from '../engine/analysis/patterns/count-patterns.ts';
import { patternSurvey } from '../engine/analysis/patterns/list-patterns.ts';
import { patternStep } from '../engine/analysis/patterns/pattern-step.ts';
import { withTimeout } from '../engine/core/blocks/regex-timeout.ts';
import type { Selection } from '../engine/query/select/select-entries.ts';
import type { EntryStep } from '../engine/query/select/read-entries.ts';
import { warn } from './terminal/terminal.ts';
import { shareBar } from './with-selection.ts';

const fold = ({ parts, filter, signal }: Selection): Promise<Census> =>
  countPatterns(patternSurvey(parts, filter, signal), shareBar('Folding', parts));

export const findPatterns = async (selection: Selection): Promise<string[]> =>
  [...(await fold(selection)).patterns.keys()].sort();

/** The selection's query, with its terms on the field `pattern` settled by the patterns of all entries in the range. */
export async function queryWithPatterns(selection: Selection, follows: boolean): Promise<string> {
  const { filter } = selection;
  const query = parseQuery(filter.query);
  if (query === null || !needsPatterns(query)) return filter.query;
  const { patterns, unfolded } = await fold({ ...selection, filter: { ...filter, query: '' } });
  if (unfolded > 0)
    warn(`${describeCount(unfolded)} entries are under no pattern, so no term on it finds them. Narrow the range.`);
  if (follows) warn('The query knows only the patterns that the log has now. pattern="…" also finds new ones.');
  return withTimeout(() => resolvePatternTerms(query, [...patterns.keys()]));
}

/** What `slice --patterns` does to each entry. */
export async function patternSteps(
  selection: Selection,
  flags: { output: string; to?: string[]; query?: string },
): Promise<EntryStep[]> {
  if (flags.output !== 'raw' || flags.to !== undefined) return [patternStep(await findPatterns(selection))];
  if (!asksForPattern(parseQuery(flags.query ?? '')))
    warn('--patterns adds a field, which raw output does not show. Add -o jsonl, or see kerf patterns.');
  return [];
}
