// Tells whether a source runs newest first, as many exports and `journalctl -r` do.
import type { Micros } from '../../../../shared/time/micros.ts';
import { TIMED_ENTRY } from '../blocks/find-entry-start.ts';
import type { EntryFinder } from './entry-finder.ts';

const RUN_COUNT = 16;
/** Neighbours are compared too: rotations joined newest first go back in time only from one to the next. */
const RUN_LENGTH = 4;
const MAX_SEARCH_BYTES = 256 * 1024;
/** One step back is a late entry, or a clock that was set. */
const MIN_STEPS_BACK = 2;
const MIN_STEPS_BACK_PER_STEP_FORWARD = 4;

/** The times of short runs of entries from across the source, in its order. */
function sampleTimes(finder: EntryFinder): Micros[] {
  const { start, size } = finder.spec.extent;
  const times: Micros[] = [];
  for (let run = 0, from = start; run < RUN_COUNT; run++) {
    from = Math.max(from, start + Math.floor(((size - start) * run) / RUN_COUNT));
    for (let taken = 0; taken < RUN_LENGTH; taken++) {
      const entry = finder.firstEntryStart(from, from + MAX_SEARCH_BYTES, TIMED_ENTRY);
      if (!entry) break;
      times.push(entry.time);
      from = entry.offset + 1;
    }
  }
  return times;
}

export function runsNewestFirst(finder: EntryFinder): boolean {
  const ends = finder.timesAtEnds();
  if (!ends || ends.first <= ends.last) return false;
  const times = [...sampleTimes(finder), ends.last];
  const back = times.filter((time, index) => time < times[index - 1]!).length;
  const forward = times.filter((time, index) => time > times[index - 1]!).length;
  return back >= Math.max(MIN_STEPS_BACK, MIN_STEPS_BACK_PER_STEP_FORWARD * forward);
}
