import { createHmac, randomBytes } from 'node:crypto';
import * as z from 'zod/mini';
import { firstPiece, piecesToMask } from '../../../../shared/redact/cut-for-masking.ts';
import { Redactor, type Digest } from '../../../../shared/redact/redactor.ts';
import type { RedactionRules } from '../../../../shared/redact/user-rules.ts';
import { withSharedTimeout } from '../../core/blocks/regex-timeout.ts';
import type { EntryStep, SliceEntry } from '../../query/select/read-entries.ts';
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
