import { resolve } from 'node:path';
import { identityOf } from '../../io/system/file-identity.ts';
import type { RotationSet } from './source-slots.ts';
import type { FoundFile } from '../discovery/input-path.ts';
import { isCompressedName } from '../../../../shared/source/rotated-names.ts';

/** A compressed file is whole once it has not changed for this long. */
const QUIET_MILLISECONDS = 1000;

/** A copy is followed by its original's truncation within this time. */
const TRUNCATION_MILLISECONDS = 2000;

/** Tells a file from a later one that has been given its number. */
const birthOf = ({ stats }: FoundFile): string => `${identityOf(stats)} ${stats.birthtimeMs}`;

const versionOf = ({ stats }: FoundFile): string => `${stats.size} ${stats.mtimeMs} ${stats.mode}`;

/** A file that was turned away. `losses` is that of the set which it was taken for a copy of. */
interface PassedOver {
  version: string;
  set: RotationSet | undefined;
  losses: number | undefined;
}

/** Remembers what became of the files that are not sources, so that each look opens only those that deserve it. */
export class Admission {
  readonly #startedAt = Date.now();
  /** By identity. */
  readonly #passedOver = new Map<string, PassedOver>();
  /** By identity: since when a file has held nothing but what another does. */
  readonly #alikeSince = new Map<string, number>();
  /** Rotations that were there before following began. */
  readonly #earlier = new Set<string>();
  readonly #changing = new Map<string, { version: string; since: number }>();
  /** Paths and identities of what Kerf itself writes. Reading those back would never end. */
  readonly #outputs = new Set<string>();

  ignore(pathOrIdentity: string): void {
    this.#outputs.add(pathOrIdentity);
  }

  isOutput({ path, stats }: Pick<FoundFile, 'path' | 'stats'>): boolean {
    return this.#outputs.has(identityOf(stats)) || this.#outputs.has(resolve(path));
  }

  /** A file that was passed over is opened again when it has changed, or may have become the only copy. */
  deservesOpening(file: FoundFile, isFirstLook: boolean): boolean {
    const identity = identityOf(file.stats);
    if (file.role !== 'named' && this.isOutput(file)) return false;
    if (isFirstLook && file.role === 'sibling') this.#earlier.add(birthOf(file));
    if (file.role === 'sibling' && this.#earlier.has(birthOf(file))) return false;
    const passed = this.#passedOver.get(identity);
    if (passed?.version === versionOf(file) && passed.losses === passed.set?.losses) return false;
    return isFirstLook || !isCompressedName(file.path) || this.#isQuiet(identity, versionOf(file));
  }

  /** False for a sibling that holds only what was written before its log was followed, as an old one compressed does. */
  isRecent({ role, stats }: FoundFile): boolean {
    return role !== 'sibling' || stats.mtimeMs >= this.#startedAt;
  }

  passOver(file: FoundFile, set: RotationSet | undefined): void {
    this.#passedOver.set(identityOf(file.stats), { version: versionOf(file), set, losses: set?.losses });
  }

  /** For a file that holds only what another does: whether that one would have been truncated by now, were it a copy. */
  hasOutlastedRotation({ stats }: FoundFile): boolean {
    const identity = identityOf(stats);
    if (!this.#alikeSince.has(identity)) this.#alikeSince.set(identity, Date.now());
    return Date.now() - this.#alikeSince.get(identity)! >= TRUNCATION_MILLISECONDS;
  }

  /** Forgets the files that are no longer there. */
  keepOnly(identities: ReadonlySet<string>): void {
    for (const known of [this.#passedOver, this.#changing, this.#alikeSince])
      for (const identity of known.keys()) if (!identities.has(identity)) known.delete(identity);
  }

  #isQuiet(identity: string, version: string): boolean {
    if (this.#changing.get(identity)?.version !== version) this.#changing.set(identity, { version, since: Date.now() });
    return Date.now() - this.#changing.get(identity)!.since >= QUIET_MILLISECONDS;
  }
}
