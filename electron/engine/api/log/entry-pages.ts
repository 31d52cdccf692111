// Reads a slice, or one entry's text, a page at a time and without state between the pages.
import { KerfError } from '../../../../shared/errors.ts';
import type { Source } from '../../core/source/source.ts';
import { entryAsJson } from '../../output/writers/write-jsonl.ts';
import { entryReader, type SliceEntry } from '../../query/select/read-entries.ts';
import { selectEntries, sliceBatches } from '../../query/select/select-entries.ts';
import type { Call } from './call.ts';
import type { OpenedLog } from './opened-log.ts';
import type { SliceOptions } from './options.ts';
import { selectSlice } from './slice.ts';
import type { LogEntry } from './types.ts';

export const sourceNamesOf = ({ sourceSet }: OpenedLog): string[] => [
  ...new Set(sourceSet.sources.map(({ name }) => name)),
];

const MAX_NAMES_IN_ERROR = 20;

/** Only ever some of the log's own sources, whatever the name is. */
export function sourcesNamed(log: OpenedLog, name: string): Source[] {
  const { sources } = log.sourceSet;
  const exact = sources.filter((source) => source.name === name);
  const found = exact.length > 0 ? exact : sources.filter(({ spec }) => spec.names.includes(name));
  if (found.length > 0) return found;
  const names = sourceNamesOf(log).slice(0, MAX_NAMES_IN_ERROR).join(', ');
  throw new KerfError('usage', `No source of this log has that name. Use one of ${names}.`);
}

/** The slice's entries with indexes in `[from, until)`. Of an overlong one, `raw` is the beginning. */
export async function* readEntryPage(
  log: OpenedLog,
  options: SliceOptions,
  { from, until }: { from: number; until: number },
  call: Call,
): AsyncGenerator<LogEntry> {
  if (from >= until) return;
  const { batches, steps } = await selectSlice(log, options, { showsFields: true }, call);
  const read = entryReader(steps);
  for await (const batch of sliceBatches(batches, from, until - from))
    for (const entry of read(batch)) yield JSON.parse(entryAsJson(entry)) as LogEntry;
}

function excerptOf({ raw, wholeText }: SliceEntry, from: number, length: number): { text: string; length: number } {
  let text = '';
  let at = 0;
  for (const piece of wholeText?.() ?? [raw]) {
    text += piece.slice(Math.max(0, from - at), Math.max(0, from + length - at));
    at += piece.length;
  }
  return { text, length: at };
}

/** Some characters of the entry that starts at `offset`, and the length of all its text. */
export async function readEntryText(
  log: OpenedLog,
  { source: name, offset, from, length }: { source: string; offset: number; from: number; length: number },
  { signal }: Call,
): Promise<{ text: string; length: number }> {
  for (const source of sourcesNamed(log, name)) {
    const parts = [{ source, from: offset, until: offset + 1 }];
    for await (const batch of selectEntries({ parts, filter: { query: '', range: null }, signal }))
      for (const entry of entryReader()(batch)) if (entry.offset === offset) return excerptOf(entry, from, length);
  }
  throw new KerfError('usage', `No entry of ${name} starts at offset ${offset}. Search again for its current offset.`);
}
