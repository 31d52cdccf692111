import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import { withSourcePrefix } from '../../output/writers/source-prefix.ts';
import { entryAsJson } from '../../output/writers/write-jsonl.ts';
import { readerFor } from '../../output/writers/write-slice.ts';
import type { SliceEntry } from '../../query/select/read-entries.ts';
import type { Call } from './call.ts';
import type { OpenedLog } from './opened-log.ts';
import type { SliceOptions } from './options.ts';
import { redactionRulesOf, takeRedactionWarnings, type RedactionOptions } from './redaction-options.ts';
import { selectSlice } from './slice.ts';
import type { LogEntry } from './types.ts';

/** By way of its line of jsonl, so that the two cannot differ. */
function toLogEntry(entry: SliceEntry): LogEntry {
  const logEntry = JSON.parse(entryAsJson(entry)) as LogEntry;
  if (entry.wholeText) logEntry.raw = [...entry.wholeText()].join('');
  return logEntry;
}

export async function* readEntries(
  log: OpenedLog,
  options: SliceOptions & RedactionOptions & { redact?: boolean; withSource?: boolean },
  call: Call,
): AsyncGenerator<LogEntry> {
  const redact = options.redact || (options.redactName ?? options.redactRegex) !== undefined;
  const redactionRules = redact ? await redactionRulesOf(options) : undefined;
  const { batches, steps } = await selectSlice(log, options, { showsFields: true, isLive: options.follow }, call);
  const plain = await readerFor({ steps, redact, redactionRules });
  const read = options.withSource ? withSourcePrefix(plain) : plain;
  if (redact) takeRedactionWarnings().forEach(call.onWarning);
  for await (const batch of batches) {
    throwIfCancelled(call.signal);
    for (const entry of read(batch)) {
      yield toLogEntry(entry);
      // The log may have been closed while the caller held the entry, and the next one is read from the file.
      throwIfCancelled(call.signal);
    }
  }
}
