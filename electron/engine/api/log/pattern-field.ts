// The option `patterns`, which makes each message's pattern a field.
import { shapeOf } from '../../../../shared/patterns/message-shapes.ts';
import { patternNamer } from '../../../../shared/patterns/pattern-set.ts';
import { PATTERN_FIELD } from '../../../../shared/patterns/placeholders.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import { asksForPattern, needsPatterns, resolvePatternTerms } from '../../../../shared/query/resolve-pattern-terms.ts';
import { describeCount } from '../../../../shared/text/describe-count.ts';
import { createWarning } from '../../../../shared/warning.ts';
import { countPatterns } from '../../analysis/patterns/count-patterns.ts';
import { patternScope } from '../../analysis/patterns/list-patterns.ts';
import { withTimeout } from '../../core/blocks/regex-timeout.ts';
import type { EntryStep } from '../../query/select/read-entries.ts';
import { bytesOfParts, type Selection } from '../../query/select/select-entries.ts';
import { startFractionStage, type Call } from './call.ts';

const countPatternsOf = ({ parts, filter, signal }: Selection, call: Call) =>
  countPatterns(patternScope(parts, filter, signal), startFractionStage(call, 'patterns', bytesOfParts(parts)));

export const findPatterns = async (selection: Selection, call: Call): Promise<string[]> =>
  [...(await countPatternsOf(selection, call)).patterns.keys()].sort();

/** The selection's query, with its terms on the field `pattern` resolved against the patterns of the whole range. */
export async function queryWithPatterns(selection: Selection, follows: boolean, call: Call): Promise<string> {
  const { filter } = selection;
  const query = parseQuery(filter.query);
  if (query === null || !needsPatterns(query)) return filter.query;
  const { patterns, unfolded } = await countPatternsOf({ ...selection, filter: { ...filter, query: '' } }, call);
  if (unfolded > 0) {
    const message = `${describeCount(unfolded)} entries are under no pattern, so no term on it finds them. Narrow the range.`;
    call.onWarning(createWarning('patterns-incomplete', message, { entries: unfolded }));
  }
  if (follows) {
    const message = 'The query knows only the patterns that the log has now. pattern="…" also finds new ones.';
    call.onWarning(createWarning('patterns-not-followed', message));
  }
  return withTimeout(() => resolvePatternTerms(query, [...patterns.keys()]));
}

/** The step that gives each entry the field `pattern`. */
function patternStep(patterns: readonly string[]): EntryStep {
  const patternOf = patternNamer(patterns);
  return ({ message, fields }) => void fields.set(PATTERN_FIELD, patternOf(shapeOf(message)));
}

/** Adds the field to each entry, unless the output shows no fields. */
export async function patternSteps(
  selection: Selection,
  options: { query?: string; showsFields: boolean },
  call: Call,
): Promise<EntryStep[]> {
  if (options.showsFields) return [patternStep(await findPatterns(selection, call))];
  if (!asksForPattern(parseQuery(options.query ?? ''))) {
    const message = '--patterns adds a field, which raw output does not show. Add -o jsonl, or see kerf patterns.';
    call.onWarning(createWarning('pattern-field-hidden', message));
  }
  return [];
}
