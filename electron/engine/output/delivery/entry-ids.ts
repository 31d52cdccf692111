// An id for each entry, by which a store recognises one that it already has. Users' databases hold these ids, so the way
// they are made must never change.
import { hash } from 'node:crypto';
import { hostname } from 'node:os';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import type { EntryReader } from '../../query/select/read-entries.ts';
import type { OutgoingEntry } from '../destinations/base/destination.ts';
import { EntryIdentities } from '../files/entry-identities.ts';
import { readerFor, type WriteOptions } from '../writers/write-slice.ts';

const TIMESTAMP = /\d:\d\d|\d{10}/;
const OFFSET_DIGITS = 12;
const DIGEST_DIGITS = 16;

/** An entry that starts with its timestamp keeps its id as it gains lines. A first line such as `{` says too little. */
function identifyingText(raw: string): string {
  const end = raw.indexOf('\n');
  if (end < 0) return raw;
  const firstLine = raw.slice(0, raw[end - 1] === '\r' ? end - 1 : end);
  return TIMESTAMP.test(firstLine) ? firstLine : raw;
}

/**
 * An id is 4 digits for the host and log, 12 for the offset, and 16 of a digest of the host, the entry's identity and
 * its text. The ids of one file thus ascend, which keeps a database's index compact and its inserts fast.
 */
export class EntryIds {
  readonly #identities = new EntryIdentities();
  readonly #salt: string;
  #spec: SourceSpec | undefined;
  #prefix = '';

  /** For redacted entries `secret` must be one, or the ids would let guesses at the masked text be checked. */
  constructor(host: string, secret = '') {
    this.#salt = `${secret}\0${host}\0`;
  }

  idOf(spec: SourceSpec, offset: number, raw: string, rowKey?: string): string {
    if (spec !== this.#spec) {
      this.#spec = spec;
      this.#prefix = hash('sha256', this.#salt + this.#identities.identityOf(spec, 0, rowKey && '')).slice(0, 4);
    }
    const digest = hash(
      'sha256',
      this.#salt + this.#identities.identityOf(spec, offset, rowKey) + identifyingText(raw),
    );
    return this.#prefix + offset.toString(16).padStart(OFFSET_DIGITS, '0') + digest.slice(0, DIGEST_DIGITS);
  }
}

/** Reads entries for a destination: with their ids if it needs them, and then redacted if the options say so. */
export async function outgoingReader(
  { needsIds }: { needsIds: boolean },
  options: WriteOptions,
  host = hostname(),
): Promise<EntryReader> {
  if (!needsIds) return readerFor(options);
  const secret = options.redact ? (await import('../redaction/redaction.ts')).secretDigest()('entry ids') : '';
  const ids = new EntryIds(host, secret);
  let spec: SourceSpec;
  const identify = (entry: OutgoingEntry): void =>
    void (entry.id = ids.idOf(spec, entry.offset, entry.raw, entry.rowKey));
  const read = await readerFor({ ...options, steps: [identify, ...(options.steps ?? [])] });
  return (batch) => {
    spec = batch.spec;
    return read(batch);
  };
}
