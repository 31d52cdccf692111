import type { ResultOf, Work } from '../../core/pool/task.ts';
import { runInOrder } from '../../core/source/run-in-order.ts';
import { bytesOfParts, type Part, type Selection } from './select-entries.ts';

export type FixedPart = Part & Required<Pick<Part, 'spec'>>;

/** Snapshots the parts, so that every pass reads the same entries however the sources grow. */
export const fixParts = (parts: readonly Part[]): FixedPart[] =>
  parts.map((part) => ({ ...part, spec: part.spec ?? part.source.spec }));

/** The files stay open until the work ends, so that closing the tab meanwhile does no harm. */
export const holdingFiles = <Result>(parts: readonly Part[], work: () => Promise<Result>): Promise<Result> =>
  parts.reduce((inner, part) => () => part.source.file.holding(inner), work)();

/** Returns an `onBytes` for one pass over the parts, which reports the share read to `onDone`. */
export function reportingShare(parts: readonly Part[], onDone: (done: number) => void): (bytes: number) => void {
  const total = bytesOfParts(parts);
  let done = 0;
  return (bytes) => onDone(Math.min(1, (done += bytes) / total));
}

/** Runs work over each part in turn. */
export async function* runOver<TaskWork extends Work>(
  { parts, signal, onBytes }: Pick<Selection, 'parts' | 'signal' | 'onBytes'>,
  workFor: (part: number) => TaskWork,
): AsyncGenerator<ResultOf<TaskWork>> {
  for (const [number, { source, ...range }] of parts.entries())
    yield* runInOrder(source, workFor(number), { ...range, signal, onBytes });
}
