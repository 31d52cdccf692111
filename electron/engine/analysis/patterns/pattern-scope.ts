import type { BinSpan } from '../../../../shared/api/pattern-model.ts';
import type { Range } from '../../../../shared/time/micros.ts';
import type { ResultOf, Work } from '../../core/pool/task.ts';
import type { Filter } from '../../core/scan/filter.ts';
import { reportingShare, runOver, type FixedPart } from '../../query/select/parts.ts';
import { readSliceEntry } from '../../query/select/read-entries.ts';
import { EXAMPLE_END, EXAMPLE_OFFSET, EXAMPLE_PART, type Tally } from './tally.ts';

/** The entries that a pattern analysis covers. Every pass reads the same ones. */
export interface PatternScope {
  parts: FixedPart[];
  filter: Filter;
  span: BinSpan | null;
  /** Entries in this range are also counted separately. */
  focus: Range | null;
  signal: AbortSignal;
}

const MAX_EXAMPLE_LENGTH = 1000;

/** One pass over all parts. `onDone` receives the share that has been read. */
export function passOver<TaskWork extends Work>(
  { parts, signal }: PatternScope,
  workFor: (part: number) => TaskWork,
  onDone: (done: number) => void,
): AsyncGenerator<ResultOf<TaskWork>> {
  return runOver({ parts, signal, onBytes: reportingShare(parts, onDone) }, workFor);
}

/** The line of a message that its shape is made of. */
export function exampleOf({ parts }: PatternScope, tally: Tally): string {
  const part = parts[tally[EXAMPLE_PART]!];
  if (!part) return '';
  const { message } = readSliceEntry(part.spec, tally[EXAMPLE_OFFSET]!, tally[EXAMPLE_END]!);
  return message.trimStart().slice(0, MAX_EXAMPLE_LENGTH).split('\n', 1)[0]!;
}
