import type { BinaryLogFormat } from '../../io/bytes/binary-log-signature.ts';
import type { BinaryFile } from './binary-file.ts';
import type { BinaryLogReader } from './binary-log.ts';

/** Throws a `Damage` if the file's header makes all of it unreadable. */
export async function openReader(format: BinaryLogFormat, file: BinaryFile): Promise<BinaryLogReader> {
  if (format === 'journal') return (await import('./journal-reader.ts')).JournalReader.open(file);
  return new (await import('./evtx-reader.ts')).EvtxReader(file);
}
