import { shapeOf } from '../../../../shared/patterns/message-shapes.ts';
import { patternNamer } from '../../../../shared/patterns/pattern-set.ts';
import { PATTERN_FIELD } from '../../../../shared/patterns/placeholders.ts';
import type { EntryStep } from '../../query/select/read-entries.ts';

/** The step that gives each entry the field `pattern`. */
export function patternStep(patterns: readonly string[]): EntryStep {
  const patternOf = patternNamer(patterns);
  return ({ message, fields }) => void fields.set(PATTERN_FIELD, patternOf(shapeOf(message)));
}
