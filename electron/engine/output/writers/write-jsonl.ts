import { toIso } from '../../../../shared/time/micros.ts';
import type { Output } from './output.ts';
import type { EntryReader, SliceEntry } from '../../query/select/read-entries.ts';
import type { BatchWriter } from './write-slice.ts';

const json = JSON.stringify;

export function fieldsAsJson({ fields }: SliceEntry): string {
  let pairs = '';
  for (const [name, value] of fields) pairs += `${pairs && ','}${json(name)}:${json(value)}`;
  return `{${pairs}}`;
}

/** The object up to the value of `raw`. */
function opening(entry: SliceEntry): string {
  const { time, level, message } = entry;
  return `{"time":${time === null ? null : `"${toIso(time)}"`},"level":${json(level)},"message":${json(message)},"fields":${fieldsAsJson(entry)},"raw":`;
}

/** The object after the value of `raw`. */
function closing({ source, offset, wholeText, isRevised, isContext }: SliceEntry): string {
  return `,"source":${json(source)},"offset":${offset}${wholeText ? ',"cut":true' : ''}${isRevised ? ',"revised":true' : ''}${isContext ? ',"context":true' : ''}}`;
}

/** One line of `jsonl`, without its line break. Of a cut entry, `raw` is only the beginning. */
export const entryAsJson = (entry: SliceEntry): string => opening(entry) + json(entry.raw) + closing(entry);

async function writeCutEntry(output: Output, entry: SliceEntry, pieces: Iterable<string>): Promise<void> {
  output.addText(`${opening(entry)}"`);
  for (const piece of pieces) {
    output.addText(json(piece).slice(1, -1));
    await output.flush();
  }
  output.addText(`"${closing(entry)}\n`);
}

/**
 * One object per entry. `cut` marks an entry whose message and fields come from its beginning alone. `revised` marks
 * one that is written again, whole, because more of its lines arrived while following.
 */
export function jsonlWriter(output: Output, entriesOf: EntryReader): BatchWriter {
  return async (batch) => {
    for (const entry of entriesOf(batch)) {
      if (entry.wholeText) await writeCutEntry(output, entry, entry.wholeText());
      else output.addText(`${entryAsJson(entry)}\n`);
      if (output.isFull) await output.flush();
    }
  };
}
