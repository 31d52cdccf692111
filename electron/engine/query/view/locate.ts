import { TOP } from '../../../../shared/api/cursor.ts';
import type { Cursor, JumpResult, Target } from '../../../../shared/api/model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { describeCount } from '../../../../shared/text/describe-count.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import { LINES, STEPS_BACK } from '../../core/blocks/block-summary.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import type { CallContext } from '../../io/async/call-context.ts';
import { confirmTime } from '../../core/index/confirm-time.ts';
import { TIMED_ENTRY } from '../../core/blocks/find-entry-start.ts';
import type { Source } from '../../core/source/source.ts';
import { isReversed } from '../select/reverse-batches.ts';
import { cursorAt } from '../log/align.ts';
import type { Log } from '../log/log.ts';
import { cursorOf, endCursor } from '../log/offset-cursor.ts';
import { cursorAtFraction } from './scroll-position.ts';
import type { View } from './view.ts';

/** In a source that runs newest first: the first of the entries with the earliest time from `time` on, else the top. */
function seekInOwnOrder({ finder }: Source, time: Micros): number {
  const earliest = finder.lastEntryStart(0, finder.seekTimeNewestFirst(time), TIMED_ENTRY);
  return earliest ? finder.seekTimeNewestFirst(earliest.time + 1) : 0;
}

async function locateTime(
  log: Log,
  time: Micros,
  confirm: boolean,
  { signal, onProgress }: CallContext,
): Promise<JumpResult> {
  if (!log.sources.some((source) => source.parser.timed)) {
    throw new KerfError('failure', 'This log has no times to jump to. Go to a line, or search for text.');
  }
  const deferred = log.indexes.filter((index) => index.isDeferred).map(({ source }) => source);
  // All hosts are searched at once, and the loop below then finds their pages in the cache.
  await Promise.all(deferred.map((source) => timeSliced(() => source.finder.seekTime(time), signal)));
  if (confirm) {
    const report = (): void => onProgress({ done: log.indexed });
    await log.whenDecompressed(signal, report);
    for (const index of log.indexes) await index.whenIndexed(signal, report);
  }
  const confirmed = confirm || (log.decompressed === 1 && log.indexes.every((index) => index.isComplete));
  const offsets: number[] = [];
  for (const [number, source] of log.sources.entries()) {
    if (isReversed(log.sources, number)) {
      offsets.push(await timeSliced(() => source.finder.seekTimeNewestFirst(time), signal));
      continue;
    }
    const index = log.indexes[number]!;
    const isDisordered = confirmed && index.total()[STEPS_BACK]! > 0;
    offsets.push(
      await (isDisordered
        ? confirmTime(source, index, time, signal)
        : timeSliced(
            () => (source.isNewestFirst ? seekInOwnOrder(source, time) : source.finder.seekTime(time)),
            signal,
          )),
    );
  }
  return {
    cursor: cursorOf(log.sources, offsets),
    confirmed,
    ...(!confirmed && deferred.length > 0 && { isAssumed: true }),
  };
}

/** Above the entry that holds the byte. */
function cursorAround(log: Log, source: number, offset: number): Cursor {
  const start = log.sources[source]?.finder.lastEntryStart(0, offset + 1)?.offset;
  return start === undefined ? TOP : cursorAt(log.sources, { source, offset: start });
}

async function locateLine(
  log: Log,
  source: number,
  line: number,
  { signal, onProgress }: CallContext,
): Promise<Cursor> {
  if (log.decompressed < 1 && (log.indexes[source]?.offsetOfLine(line) ?? null) === null)
    await log.whenDecompressed(signal, () => onProgress({ done: log.indexed }));
  const index = log.indexes[source];
  if (!index) throw new KerfError('usage', 'The log has no such source.');
  await index.whenIndexed(
    signal,
    () => onProgress({ done: log.indexed }),
    () => index.offsetOfLine(line) !== null,
  );
  const offset = index.offsetOfLine(line);
  if (offset !== null) return timeSliced(() => cursorAround(log, source, offset), signal);
  throw new KerfError(
    'usage',
    `There is no line ${describeCount(line)}: the last is ${describeCount(index.total()[LINES]!)}.`,
  );
}

export async function locate(view: View, target: Target, confirm: boolean, context: CallContext): Promise<JumpResult> {
  const exactly = (cursor: Cursor): JumpResult => ({ cursor, confirmed: true });
  switch (target.kind) {
    case 'start':
      return exactly(TOP);
    case 'end':
      return exactly(endCursor(view.log.sources));
    case 'fraction':
      return exactly(await timeSliced(() => cursorAtFraction(view, target.fraction), context.signal));
    case 'position': {
      const { source, offset } = target.position;
      return exactly(await timeSliced(() => cursorAround(view.log, source, offset), context.signal));
    }
    case 'line':
      return exactly(await locateLine(view.log, target.source ?? 0, target.line, context));
    case 'time':
      return locateTime(view.log, target.time, confirm, context);
  }
}
