import { printable } from '../../../../shared/text/printable.ts';
import { batchesOfEntries } from '../../query/select/group-batches.ts';
import type { EntryReader, SliceEntry } from '../../query/select/read-entries.ts';

/** As Docker Compose writes it, which Kerf and other tools know how to read. */
const prefixOf = ({ source }: SliceEntry): string => `${printable(source)} | `;

const afterBreaks = (text: string, prefix: string): string => text.replaceAll('\n', () => `\n${prefix}`);

function* wholeTextOf(entries: readonly SliceEntry[]): Generator<string> {
  for (const [index, entry] of entries.entries()) {
    const prefix = prefixOf(entry);
    yield index === 0 ? prefix : (entries[index - 1]!.lineBreak || '\n') + prefix;
    for (const piece of entry.wholeText?.() ?? [entry.raw]) yield afterBreaks(piece, prefix);
  }
}

/** Starts every line of each entry's raw text with the name of its source. */
export function withSourcePrefix(read: EntryReader): EntryReader {
  return function* (batch) {
    let row = 0;
    for (const entry of read(batch)) {
      const group = batch.groups?.[row++];
      // A group's entries may come from several sources.
      const members =
        group && group.entries.length > 1 ? [...batchesOfEntries([group])].flatMap((own) => [...read(own)]) : [entry];
      const beginnings = members.map((member) => ({ ...member, wholeText: undefined }));
      const raw = [...wholeTextOf(beginnings)].join('');
      yield { ...entry, raw, wholeText: entry.wholeText && (() => wholeTextOf(members)) };
    }
  };
}
