import { KerfError } from '../../../../shared/errors.ts';
import { layOutWaterfall, MAX_WATERFALL_ENTRIES } from '../../../../shared/stats/waterfall.ts';
import { describeCount } from '../../../../shared/text/describe-count.ts';
import { MILLISECOND, toIso, type Micros } from '../../../../shared/time/micros.ts';
import { createWarning } from '../../../../shared/warning.ts';
import { entryReader, type SliceEntry } from '../../query/select/read-entries.ts';
import type { Call } from './call.ts';
import type { OpenedLog } from './opened-log.ts';
import type { SelectOptions } from './options.ts';
import { selectSlice } from './slice.ts';
import type { WaterfallEntry } from './types.ts';

type Kept = Pick<SliceEntry, 'source' | 'offset' | 'level' | 'message' | 'fields'> & { time: Micros };

/** The selected entries in time order, with the gaps between them. */
export async function readWaterfall(log: OpenedLog, options: SelectOptions, call: Call): Promise<WaterfallEntry[]> {
  const { batches } = await selectSlice(log, options, { showsFields: true }, call);
  const read = entryReader();
  const entries: Kept[] = [];
  let untimed = 0;
  for await (const batch of batches) {
    for (const { time, source, offset, level, message, fields } of read(batch)) {
      if (time === null) untimed++;
      else entries.push({ time, source, offset, level, message: message.split('\n', 1)[0]!, fields });
      if (entries.length <= MAX_WATERFALL_ENTRIES) continue;
      const problem = `Over ${describeCount(MAX_WATERFALL_ENTRIES)} entries match, too many for a waterfall.`;
      throw new KerfError('usage', `${problem} Select one request or trace with a query, such as trace_id=4bf92f35.`);
    }
  }
  if (untimed > 0) {
    const message = `Left out, for want of a time: ${describeCount(untimed)} of ${describeCount(untimed + entries.length)} entries.`;
    call.onWarning(createWarning('field-missing', message, { field: 'time', entries: untimed }));
  }
  return layOutWaterfall(entries).steps.map(({ entry: { time, level, message, source, offset }, ...step }) => ({
    time: toIso(time),
    at: step.at / MILLISECOND,
    gap: step.gap / MILLISECOND,
    duration: step.duration === null ? null : step.duration / MILLISECOND,
    level,
    message,
    source,
    offset,
  }));
}
