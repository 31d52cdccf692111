import { resolve } from 'node:path';
import { MAX_UNASKED_BYTES } from '../../io/bytes/byte-source.ts';
import { identityOf } from '../../io/system/file-identity.ts';
import type { RotationSet } from './source-slots.ts';
import type { FoundFile } from '../discovery/input-path.ts';
import { isCompressedName } from '../../../../shared/source/rotated-names.ts';

/** A compressed file counts as complete once it has not changed for this long. */
const QUIET_MILLISECONDS = 1000;

/** With copytruncate, the original is truncated within this time of being copied. */
const TRUNCATION_MILLISECONDS = 2000;

/** Distinguishes a file from a later one that reuses its inode. */
const creationKeyOf = ({ stats }: FoundFile): string => `${identityOf(stats)} ${stats.birthtimeMs}`;

const versionOf = ({ stats }: FoundFile): string => `${stats.size} ${stats.mtimeMs} ${stats.mode}`;

/** A file that was not added. If it was taken for a copy, `set` is its original's, and `losses` that set's count then. */
interface SkippedFile {
  version: string;
  set: RotationSet | undefined;
  losses: number | undefined;
}

/** Remembers why listed files are not sources, so that a refresh opens only those that may have become one. */
export class FileFilter {
  readonly #startedAt = Date.now();
  /** By identity. */
  readonly #skipped = new Map<string, SkippedFile>();
  /** By identity: since when a file has held nothing but what another does. */
  readonly #duplicateSince = new Map<string, number>();
  /** Rotations that were there before following began. */
  readonly #preexisting = new Set<string>();
  readonly #changing = new Map<string, { version: string; since: number }>();
  /** Paths and identities of what Kerf itself writes. Reading those back would never end. */
  readonly #outputs = new Set<string>();

  ignore(pathOrIdentity: string): void {
    this.#outputs.add(pathOrIdentity);
  }

  isOutput({ path, stats }: Pick<FoundFile, 'path' | 'stats'>): boolean {
    return this.#outputs.has(identityOf(stats)) || this.#outputs.has(resolve(path));
  }

  /** A file that was skipped is opened again when it has changed, or may have become the only copy. */
  shouldOpen(file: FoundFile, isFirstListing: boolean): boolean {
    const identity = identityOf(file.stats);
    if (file.role !== 'named' && this.isOutput(file)) return false;
    if (isFirstListing && file.role === 'sibling') this.#preexisting.add(creationKeyOf(file));
    if (file.role === 'sibling' && this.#preexisting.has(creationKeyOf(file))) return false;
    // Opening an old rotation that has just been compressed would fetch all of it.
    if (file.remote && !this.isRecent(file) && file.stats.size > MAX_UNASKED_BYTES) return false;
    const skipped = this.#skipped.get(identity);
    if (skipped?.version === versionOf(file) && skipped.losses === skipped.set?.losses) return false;
    return isFirstListing || !isCompressedName(file.path) || this.#isQuiet(identity, versionOf(file));
  }

  /** False for a sibling that holds only what was written before its log was followed, as an old one compressed does. */
  isRecent({ role, stats, remote }: FoundFile): boolean {
    return role !== 'sibling' || (remote?.isRecent ?? stats.mtimeMs >= this.#startedAt);
  }

  skip(file: FoundFile, set: RotationSet | undefined): void {
    this.#skipped.set(identityOf(file.stats), { version: versionOf(file), set, losses: set?.losses });
  }

  /** For a file that holds only what another does: whether that one would have been truncated by now, were it a copy. */
  hasOutlastedRotation({ stats }: FoundFile): boolean {
    const identity = identityOf(stats);
    if (!this.#duplicateSince.has(identity)) this.#duplicateSince.set(identity, Date.now());
    return Date.now() - this.#duplicateSince.get(identity)! >= TRUNCATION_MILLISECONDS;
  }

  /** Forgets the files that are no longer there. */
  keepOnly(identities: ReadonlySet<string>): void {
    for (const known of [this.#skipped, this.#changing, this.#duplicateSince])
      for (const identity of known.keys()) if (!identities.has(identity)) known.delete(identity);
  }

  #isQuiet(identity: string, version: string): boolean {
    if (this.#changing.get(identity)?.version !== version) this.#changing.set(identity, { version, since: Date.now() });
    return Date.now() - this.#changing.get(identity)!.since >= QUIET_MILLISECONDS;
  }
}
