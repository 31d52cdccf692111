// Opens a journal or an event log, which is read through a copy as text.
import { KerfError } from '../../../../shared/errors.ts';
import type { BinaryLogFormat } from '../../io/bytes/binary-log-signature.ts';
import type { OpenFile } from '../../io/bytes/open-file.ts';
import { Damage, Unreadable } from '../../io/compression/damage.ts';
import { PLAIN_UTF8 } from '../../io/encoding/sniff-text.ts';
import { BinaryFile } from '../binary/binary-file.ts';
import type { BinaryLogReader } from '../binary/binary-log.ts';
import { openReader } from '../binary/open-reader.ts';
import { ConvertedFile, type Conversion } from './converted-file.ts';
import type { OpenedInput } from './opened-input.ts';

function reportDamage({ damage }: BinaryLogReader, input: OpenedInput, foundNothing: boolean): void {
  const { path, warnings } = input;
  if (damage && foundNothing) throw new KerfError('failure', `Found no entry to read in ${path}. It ${damage.message}`);
  // A followed file is reported once, not again for each new entry that shares a damaged field.
  if (input.isDamaged) return;
  const earlier = warnings.findIndex(({ code }) => code === 'file-damaged');
  if (earlier >= 0) warnings.splice(earlier, 1);
  if (!damage) return;
  const dataLost = damage instanceof Unreadable;
  input.isDamaged = dataLost;
  const message = `${path} ${damage.message} ${damage.outcome}`;
  warnings.push({ code: 'file-damaged', message, data: { path, dataLost } });
}

/** The result owns `original`. */
export async function openBinaryLog(
  original: OpenFile,
  format: BinaryLogFormat,
  input: OpenedInput,
): Promise<ConvertedFile> {
  const binary = new BinaryFile(original);
  const reader = await openReader(format, binary).catch((error: unknown) => {
    throw error instanceof Damage ? new KerfError('failure', `${input.path} ${error.message}`) : error;
  });
  const conversion: Conversion = {
    get stats() {
      return binary.stats;
    },
    get isAtEnd() {
      return reader.isAtEnd;
    },
    get progress() {
      return reader.progress;
    },
    read: () => reader.read(),
    refresh: () => reader.refresh(),
    onCaughtUp: (foundNothing) => reportDamage(reader, input, foundNothing),
  };
  return new ConvertedFile(original, PLAIN_UTF8, conversion, input);
}
