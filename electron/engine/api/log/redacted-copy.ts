// Masking only the answers would leave a query free to test guesses against the real text. So a host that lets others
// query a redacted log queries a masked copy, in which the values do not exist.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import { isCancelled, KerfError, toErrorData } from '../../../../shared/errors.ts';
import type { RedactionRules } from '../../../../shared/redact/user-rules.ts';
import { describeCount } from '../../../../shared/text/describe-count.ts';
import { createWarning } from '../../../../shared/warning.ts';
import { spoolFolder } from '../../io/spool/spool-folder.ts';
import { describeFileError, errorCode } from '../../io/system/file-errors.ts';
import { maskingReader, redactorFor, timeoutFor } from '../../output/redaction/redaction.ts';
import { fixParts, type FixedPart } from '../../query/select/parts.ts';
import { entryReader, type EntryReader, type SliceEntry } from '../../query/select/read-entries.ts';
import { bytesOfParts, countSelected, selectEntries } from '../../query/select/select-entries.ts';
import type { SourceSlot } from '../../sources/source-set/source-slots.ts';
import { startSummedStage, type Call } from './call.ts';
import { OpenedLog } from './opened-log.ts';
import type { Shift } from './options.ts';
import { checkAllSources } from './rare-formats.ts';

/** A place where an entry starts, in a source and in its copy. */
interface Mark {
  offset: number;
  copyOffset: number;
  entriesBefore: number;
}

interface Copy {
  path: string;
  /** The last entry copied. It may yet grow, so the next update starts there. */
  last: Mark;
  entries: number;
  isStale: boolean;
  /** Whether the last entry is left out, since half of an address or a secret may not be recognised. */
  isHeldBack: boolean;
}

const START: Mark = { offset: 0, copyOffset: 0, entriesBefore: 0 };
const ALL = { query: '', range: null };
/** A last line without a line break counts as half-written for this long after its file has grown. */
const HALF_WRITTEN_MILLISECONDS = 5000;
const WRITE_LENGTH = 256 * 1024;

/** A relative path that stays inside its folder, and does not look compressed or like a glob. */
function safePathOf(name: string): string {
  const segments = name.split(/[/\\]/).filter((segment) => !/^\.*$/.test(segment));
  const safe = segments.map((segment) => segment.replace(/[^\p{L}\p{N}._@+=, -]/gu, '_').slice(-80));
  return join(...safe.slice(-8)).replace(/\.br$|^\.$/, '_');
}

/** Keeps a masked copy of a log up to date, in a temporary folder. Its calls must not overlap. */
export class RedactedCopy {
  readonly #original: OpenedLog;
  /** One reader for all sources and updates, since it remembers the user names and secrets that it has met. */
  readonly #read: EntryReader;
  readonly #maskText: (text: string) => string;
  readonly #folder: string;
  /** By slot. */
  readonly #copies = new Map<number, Copy>();
  #log: OpenedLog | null = null;
  /** The entries of the open copy. */
  #entries = 0;

  constructor(original: OpenedLog, rules: RedactionRules) {
    const redactor = redactorFor(rules);
    const parent = spoolFolder();
    this.#original = original;
    this.#read = maskingReader(entryReader(), rules, 'raw text');
    this.#maskText = (text) => timeoutFor(rules)(() => redactor.maskText(text));
    try {
      this.#folder = mkdtempSync(join(parent, 'kerf-redacted-'));
    } catch (error) {
      throw describeFileError(error, 'write', parent);
    }
    original.sourceSet.slots.listeners.add((slot, stableUntil) => {
      const copy = this.#copies.get(slot);
      if (!copy) return;
      copy.isStale = true;
      if (stableUntil === null || stableUntil < copy.last.offset) copy.last = START;
    });
  }

  /**
   * For messages about the original, which may quote it. Never pass text that the host's client chose: the
   * placeholder of a guessed value would confirm the guess.
   */
  maskMessage(message: string): string {
    return this.#maskText(message);
  }

  /** Copies what is new in the original. The log that an earlier call returned may then be closed. */
  async update(call: Call): Promise<OpenedLog> {
    try {
      // A record that is mistaken for a continuation line would not have its fields masked by name.
      await checkAllSources(this.#original.sourceSet, call);
      await this.#copyChanges(call);
    } catch (error) {
      if (isCancelled(error)) throw error;
      const failure = errorCode(error) ? describeFileError(error, 'write', this.#folder) : error;
      throw new KerfError('failure', this.maskMessage(toErrorData(failure).message));
    }
    const log = this.#log ?? (await this.#open(call));
    const copied = [...this.#copies.values()].reduce((sum, { entries }) => sum + entries, 0);
    if (this.#entries !== copied) {
      const message = `Masking changed how the log is read: its ${describeCount(copied)} entries became ${describeCount(this.#entries)}.`;
      call.onWarning(createWarning('redaction-changed-entries', message));
    }
    return log;
  }

  close(): void {
    this.#log?.close();
    rmSync(this.#folder, { recursive: true, force: true });
  }

  #copyOf(slot: number, { source }: SourceSlot): Copy {
    const known = this.#copies.get(slot);
    if (known) return known;
    const name = safePathOf(this.#maskText(source.name));
    const isTaken = [...this.#copies.values()].some(({ path }) => path === join(this.#folder, name));
    const path = join(this.#folder, isTaken ? String(slot) : '', name);
    mkdirSync(dirname(path), { recursive: true });
    const copy = { path, last: START, entries: 0, isStale: true, isHeldBack: false };
    this.#copies.set(slot, copy);
    return copy;
  }

  async #copyChanges(call: Call): Promise<void> {
    const stale = this.#original.sourceSet.slots.all
      .map((slot, number) => ({ source: slot.source, copy: this.#copyOf(number, slot) }))
      .filter(({ copy }) => copy.isStale);
    if (stale.length === 0) return;
    this.#log?.close();
    this.#log = null;
    const parts = fixParts(stale.map(({ source, copy }) => ({ source, from: copy.last.offset })));
    const onBytes = startSummedStage(call, 'redacting', 2 * bytesOfParts(parts));
    const { signal } = call;
    const read = this.#read;
    async function* entriesOf(part: FixedPart): AsyncGenerator<Iterable<SliceEntry>> {
      for await (const batch of selectEntries({ parts: [part], filter: ALL, signal, onBytes })) {
        throwIfCancelled(signal);
        yield read(batch);
      }
    }
    // The first pass only learns: a user's name may stand unlabelled in an entry before the one that reveals it.
    for (const part of parts)
      for await (const entries of entriesOf(part))
        for (const { wholeText } of entries) if (wholeText) drain(wholeText());
    for (const [number, { copy, source }] of stale.entries()) {
      const isGrowing = copy.entries > 0 && Date.now() - source.origin.modified < HALF_WRITTEN_MILLISECONDS;
      const file = await open(copy.path, 'a', 0o600);
      try {
        await rewriteEnd(file, copy, entriesOf(parts[number]!), isGrowing);
        // Timestamps without a year or a date take it from the file's.
        await file.utimes(new Date(), new Date(source.origin.modified));
      } finally {
        await file.close();
      }
      copy.isStale = copy.isHeldBack;
      if (copy.isHeldBack) {
        const message = `The last entry of ${source.name} is still being written, and is left out for now.`;
        call.onWarning(createWarning('entry-unfinished', message));
      }
    }
  }

  /** A shift names an original source, and must follow it to its copy. */
  #shifts(): Shift[] {
    const { options, sourceSet } = this.#original;
    return (options.shift ?? []).flatMap(({ name, by }): Shift[] => {
      if (name === null) return [{ name, by }];
      return sourceSet.slots.all.flatMap(({ set, isRotated }, slot) =>
        !isRotated && (name === set.name || resolve(name) === set.key)
          ? { name: this.#copies.get(slot)!.path, by }
          : [],
      );
    });
  }

  async #open(call: Call): Promise<OpenedLog> {
    const paths = [...this.#copies.values()].map(({ path }) => path);
    if (paths.length === 0) throw new KerfError('failure', 'The log has no sources yet. Try again when it has.');
    const { format, timeFormat, dayOrder, tz, year, extract } = this.#original.options;
    const options = { format, timeFormat, dayOrder, tz, year, extract, shift: this.#shifts(), allFormats: true };
    const log = await OpenedLog.open(paths, { ...options, encoding: 'utf-8' }, {}, call);
    try {
      const parts = log.sourceSet.sources.map((source) => ({ source }));
      this.#entries = await countSelected({ parts, filter: ALL, signal: call.signal });
    } catch (error) {
      log.close();
      throw error;
    }
    return (this.#log = log);
  }
}

function drain(pieces: Iterable<string>): void {
  for (const piece of pieces) void piece;
}

/** Replaces the copy from its last entry on. `copy` changes only if all of that succeeds. */
async function rewriteEnd(
  file: FileHandle,
  copy: Copy,
  batches: AsyncIterable<Iterable<SliceEntry>>,
  isGrowing: boolean,
): Promise<void> {
  let { last } = copy;
  let { copyOffset, entriesBefore } = last;
  let pending = '';
  let isHeldBack = false;
  await file.truncate(copyOffset);
  for await (const entries of batches) {
    for (const { offset, raw, lineBreak, wholeText } of entries) {
      last = { offset, copyOffset, entriesBefore };
      isHeldBack = isGrowing && lineBreak === '';
      if (isHeldBack) continue;
      entriesBefore++;
      for (const piece of wholeText?.() ?? [raw]) {
        pending += piece;
        copyOffset += Buffer.byteLength(piece);
        if (pending.length < WRITE_LENGTH) continue;
        await file.appendFile(pending);
        pending = '';
      }
      pending += '\n';
      copyOffset++;
    }
  }
  await file.appendFile(pending);
  copy.last = last;
  copy.isHeldBack = isHeldBack;
  copy.entries = entriesBefore;
}
