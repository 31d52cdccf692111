// What identifies an entry across exports: its log, its offset and the bytes that lead up to it. A file
// keeps these when it grows, is rotated or is compressed, and the next file of that name has other bytes.
import { realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readRotatedName } from '../../../../shared/source/rotated-names.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { readRange, type Extent } from '../../io/bytes/extent.ts';
import { asBuffer } from '../../io/bytes/kernels.ts';
import { BufferedReader } from '../../io/bytes/buffered-reader.ts';
import { statsAt } from '../../io/system/file-identity.ts';

const CONTEXT_BYTES = 192;

/** The path that the file had while it was written. A stream or a member of an archive has only its label. */
function logOf({ names: [name, label = name!] }: SourceSpec): string {
  if (!statsAt(label)?.isFile()) return label;
  const path = realpathSync(label);
  const exists = (other: string): boolean => statsAt(join(dirname(path), other)) !== undefined;
  return join(dirname(path), readRotatedName(basename(path), exists).base);
}

export class EntryIdentities {
  readonly #files = new WeakMap<Extent, { log: string; head: string; reader: BufferedReader }>();

  /** A row of a database is identified by its `rowKey` instead. */
  identityOf(spec: SourceSpec, offset: number, rowKey?: string): string {
    if (rowKey !== undefined) return `${spec.name}\0${rowKey}`;
    const { extent } = spec;
    let file = this.#files.get(extent);
    if (!file) {
      const head = asBuffer(readRange(extent, extent.start, extent.start + CONTEXT_BYTES)).toString('latin1');
      this.#files.set(extent, (file = { log: logOf(spec), head, reader: new BufferedReader() }));
    }
    const length = Math.max(0, Math.min(CONTEXT_BYTES, offset - extent.start));
    const start = file.reader.load(extent, offset - length, offset);
    const before = asBuffer(file.reader.bytes, start, start + length).toString('latin1');
    return `${file.log}\0${file.head.slice(0, length)}${before}`;
  }
}
