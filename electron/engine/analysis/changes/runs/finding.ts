import type { ChangedValues, RunChange } from '../../../../../shared/api/comparison-model.ts';
import { levelOfCode, type Level } from '../../../../../shared/entry/level.ts';
import { PATTERN_FIELD } from '../../../../../shared/patterns/placeholders.ts';
import { fieldTerm } from '../../../../../shared/query/write-query.ts';
import type { Template } from './count-runs.ts';
import type { Occurrences } from './occurrences.ts';

/** A difference from the baselines, before its example is read. */
export interface Finding {
  kind: RunChange['kind'];
  text: string;
  term: string;
  /** The log first, then the baselines. */
  runs: Occurrences[];
  level: Level | null;
  /** Orders the findings of one severity. */
  strength: number;
  /** Whether no baseline has an entry that the term selects. */
  isUnseen: boolean;
  values?: ChangedValues;
  /** A message that shows the change, where the pattern's first may not. */
  example?: string;
}

/** The most common level in the log, or else in the baselines; on a tie, the more severe. */
function usualLevel({ runs, levels }: Template): Level | null {
  const countOf = (row: Occurrences[]): number =>
    runs[0]!.count > 0 ? row[0]!.count : row.reduce((sum, { count }) => sum + count, 0);
  const [usual] = [...levels].sort((a, b) => countOf(b[1]) - countOf(a[1]) || b[0] - a[0]);
  return levelOfCode(usual![0]);
}

export const findingOf = (template: Template, kind: Finding['kind'], strength: number): Finding => ({
  kind,
  text: template.text,
  term: fieldTerm(PATTERN_FIELD, template.text),
  runs: template.runs,
  level: usualLevel(template),
  strength,
  isUnseen: kind === 'new',
});

export const isInLog = ({ runs }: Pick<Template, 'runs'>): boolean => runs[0]!.count > 0;

export const isInBaseline = ({ runs }: Pick<Template, 'runs'>): boolean =>
  runs.some(({ count }, run) => run > 0 && count > 0);

export const isShared = (template: Template): boolean => isInLog(template) && isInBaseline(template);

/** The share of the templates that the log has exactly as often as some baseline. Chance seldom does that. */
export function repeatedShare(templates: readonly Template[]): number {
  const repeated = templates.filter(
    ({ runs: [own, ...baselines] }) => own!.count > 0 && baselines.some(({ count }) => count === own!.count),
  );
  return repeated.length / Math.max(1, templates.length);
}
