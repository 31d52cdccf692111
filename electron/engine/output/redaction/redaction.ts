import { createHmac, randomBytes } from 'node:crypto';
import * as z from 'zod/mini';
import { firstPiece, piecesToMask } from '../../../../shared/redact/cut-for-masking.ts';
import { Redactor, type Digest } from '../../../../shared/redact/redactor.ts';
import type { RedactionRules } from '../../../../shared/redact/user-rules.ts';
import { withSharedTimeout } from '../../core/blocks/regex-timeout.ts';
import type { EntryReader, EntryStep, SliceEntry } from '../../query/select/read-entries.ts';
import { StoredFile } from '../../io/system/stored-file.ts';

const file = new StoredFile(
  'redaction-key.json',
  1,
  z.object({ key: z.optional(z.string().check(z.regex(/^[\da-f]{64}$/))) }),
);

/** Serves where nothing can be stored. Placeholders then agree within one run only. */
const freshKey = randomBytes(32).toString('hex');

function storedKey(): string {
  try {
    return file.read().key ?? file.change(({ key = freshKey }) => ({ key })).key!;
  } catch {
    return freshKey;
  }
}

/** Keyed by a secret that never leaves the configuration folder. */
export function secretDigest(): Digest {
  const key = Buffer.from(storedKey(), 'hex');
  return (text) => createHmac('sha256', key).update(text).digest('hex');
}

export const redactorFor = (rules: RedactionRules): Redactor => new Redactor(secretDigest(), rules);

/** Setting up a timeout costs several times more than masking an entry, so a run of entries shares one. */
const MAX_RUN_LENGTH = 128 * 1024;
/** No further entry is begun under a timeout that has run this long, so each has nearly all of the time allowed. */
const MAX_RUN_MILLISECONDS = 20;

type WithTimeout = <T>(work: () => T) => T;

/** Kerf's own expressions take linear time, so only a user's are worth the cost of a timeout. */
export const timeoutFor = ({ expressions }: RedactionRules): WithTimeout =>
  expressions.length > 0 ? withSharedTimeout : (work) => work();

function* maskedPieces(parts: Iterable<string>, redactor: Redactor, withTimeout: WithTimeout): Generator<string> {
  for (const piece of piecesToMask(parts, redactor.names)) yield withTimeout(() => redactor.maskText(piece));
}

/** Cuts the parsed parts of an overlong entry at a point that is safe for masking. `wholeText` stays complete. */
function shorten(entry: SliceEntry, { names }: Redactor): void {
  entry.raw = firstPiece(entry.raw, names);
  entry.message = firstPiece(entry.message, names);
  for (const [name, value] of entry.fields)
    if (typeof value === 'string') entry.fields.set(name, firstPiece(value, names));
}

/** It remembers users and secrets from one entry to the next, so make one for each slice. */
export function maskingStep(rules: RedactionRules, keeps: 'all' | 'raw text' = 'all'): EntryStep {
  const redactor = redactorFor(rules);
  const withTimeout = timeoutFor(rules);
  return (entry) => {
    const { wholeText } = entry;
    if (wholeText) shorten(entry, redactor);
    withTimeout(() => (keeps === 'all' ? redactor.maskEntry(entry) : redactor.maskRawText(entry)));
    if (wholeText) entry.wholeText = () => maskedPieces(wholeText(), redactor, withTimeout);
  };
}

/** A run ends at an overlong entry, whose text is masked as it is written and so must precede the next entry. */
function* runsOf(entries: Iterable<SliceEntry>): Generator<SliceEntry[]> {
  let run: SliceEntry[] = [];
  let length = 0;
  for (const entry of entries) {
    run.push(entry);
    length += entry.raw.length + 1;
    if (length < MAX_RUN_LENGTH && !entry.wholeText) continue;
    yield run;
    run = [];
    length = 0;
  }
  yield run;
}

/** Masks the entries that `read` gives. Like `maskingStep`, it serves one slice. */
export function maskingReader(read: EntryReader, rules: RedactionRules, keeps: 'all' | 'raw text'): EntryReader {
  const mask = maskingStep(rules, keeps);
  const withTimeout = timeoutFor(rules);
  return function* (batch) {
    for (const run of runsOf(read(batch))) {
      let masked = 0;
      const maskSome = (): void => {
        const deadline = performance.now() + MAX_RUN_MILLISECONDS;
        while (masked < run.length && performance.now() < deadline) mask(run[masked++]!);
      };
      while (masked < run.length) {
        const from = masked;
        withTimeout(maskSome);
        yield* run.slice(from, masked);
      }
    }
  };
}
