// A log may be rotated to any name and folder. This chooses the files to compare with its lost content, and remembers
// the naming scheme of each copy that is found.
import type { Stats } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { isRemoteAddress } from '../../../../shared/source/remote-address.ts';
import { isCompressedName, readRotatedName, schemeOf } from '../../../../shared/source/rotated-names.ts';
import { identityOf, statsAt } from '../../io/system/file-identity.ts';
import { isVersionOf } from '../../io/bytes/fingerprint.ts';
import { MAX_BANNER_BYTES, mayHoldText } from './copy-evidence.ts';
import type { LostContent, SourceSlot, SourceSlots, RotationSet } from './source-slots.ts';
import { isNamedAsRotation, type NearbyFile, type NearbyFiles } from './nearby-files.ts';
import type { WarningList } from './warning-list.ts';
import { FolderNames, type FoundFile } from '../discovery/input-path.ts';
import type { RotationSets } from './rotation-sets.ts';

/** A copy that is being moved or compressed at the first search is found by a later one. */
const SEARCH_MILLISECONDS = 2000;
const RETRY_MILLISECONDS = 400;
/** A log may be written to for this long between its copy and its truncation. */
const MAX_COPY_AGE_MILLISECONDS = 10 * 60_000;
/** A compressor may round a file's time down to the second. */
const ROUNDING_MILLISECONDS = 1000;
/** Each has to be decompressed or converted before it can be compared. */
const MAX_CANDIDATES = 16;

/**
 * The folder and name pattern of a set's rotations, if they are not standard. Only those written from `since` on can
 * hold unseen lines.
 */
interface Scheme {
  set: RotationSet;
  folder: string;
  pattern: string;
  since: number;
}

function asRotationOf(set: RotationSet, { path, stats, remote }: NearbyFile & Pick<FoundFile, 'remote'>): FoundFile {
  const below = relative(dirname(set.key), resolve(path)).replaceAll(sep, '/');
  const name = set.name.slice(0, set.name.lastIndexOf('/') + 1) + below;
  return { path, stats, remote, name, setKey: set.key, setName: set.name, isLive: false, role: 'sibling' };
}

const newestFirst = (a: NearbyFile, b: NearbyFile): number =>
  Number(isCompressedName(a.path)) - Number(isCompressedName(b.path)) || b.stats.mtimeMs - a.stats.mtimeMs;

const mayHold = ({ path }: NearbyFile, { fingerprint, isVerbatim }: LostContent): boolean =>
  isRemoteAddress(path) || mayHoldText(path, (extent) => !isVerbatim || isVersionOf(extent, fingerprint));

/** The files that may be the copy of lost content, the likeliest first. No folder is searched unless they are asked for. */
export function* candidatesFor(
  set: RotationSet,
  lost: LostContent,
  listed: readonly FoundFile[],
  nearby: NearbyFiles,
  isFree: (file: NearbyFile) => boolean,
): Generator<FoundFile> {
  const tried = new Set<string>();
  const isRecent = ({ stats }: NearbyFile): boolean => stats.ctimeMs >= lost.stats.ctimeMs - MAX_COPY_AGE_MILLISECONDS;
  const isNamed = ({ path }: NearbyFile): boolean => isNamedAsRotation(path, set.key);
  function* plausible(files: readonly NearbyFile[]): Generator<FoundFile> {
    const open = files.filter((file) => isRecent(file) && isFree(file)).sort(newestFirst);
    for (const file of [...open.filter(isNamed), ...open]) {
      const identity = identityOf(file.stats);
      if (tried.size === MAX_CANDIDATES) return;
      if (tried.has(identity) || !mayHold(file, lost)) continue;
      tried.add(identity);
      yield asRotationOf(set, file);
    }
  }
  const mayBeWhole = ({ path, stats }: NearbyFile): boolean =>
    stats.size >= lost.fingerprint.size || isCompressedName(path);
  yield* plausible(listed.filter((file) => file.setKey === set.key && mayBeWhole(file)));
  yield* plausible([...listed, ...nearby.near(set.key, lost.stats.uid)]);
}

/** The files named after a log that its file, last seen as `stats`, may have been renamed or compressed to. */
export function rotationsNear(
  set: RotationSet,
  stats: Pick<Stats, 'uid' | 'mtimeMs'>,
  nearby: NearbyFiles,
): FoundFile[] {
  return nearby
    .near(set.key, stats.uid)
    .filter(
      (file) => file.stats.mtimeMs >= stats.mtimeMs - ROUNDING_MILLISECONDS && isNamedAsRotation(file.path, set.key),
    )
    .sort((a, b) => a.stats.mtimeMs - b.stats.mtimeMs)
    .slice(0, MAX_CANDIDATES)
    .map((file) => asRotationOf(set, file));
}

export class CopySearch {
  readonly #sets: RotationSets;
  readonly #slots: SourceSlots;
  readonly #searchedAt = new WeakMap<LostContent, number>();
  readonly #abandoned = new WeakSet<LostContent>();
  readonly #traced = new WeakSet<SourceSlot>();
  /** The modification time at which a source was last seen with at most a banner; null once it has grown. */
  readonly #lastSeenAt = new WeakMap<SourceSlot, number | null>();
  readonly #schemes = new Map<string, Scheme>();
  readonly #folders = new FolderNames();

  constructor(sets: RotationSets, slots: SourceSlots) {
    this.#sets = sets;
    this.#slots = slots;
  }

  /** The lost content whose copy is to be looked for now. */
  due(): { set: RotationSet; lost: LostContent }[] {
    const due = this.#missing().filter(
      ({ lost }) => Date.now() - (this.#searchedAt.get(lost) ?? 0) >= RETRY_MILLISECONDS,
    );
    for (const { lost } of due) this.#searchedAt.set(lost, Date.now());
    return due;
  }

  /** Ends the searches that have gone on for long enough. */
  reportMissing(warnings: WarningList): void {
    for (const { set, lost } of this.#missing()) {
      if ((this.#searchedAt.get(lost) ?? 0) - lost.lostAt < SEARCH_MILLISECONDS) continue;
      this.#abandoned.add(lost);
      const time = new Date(lost.lostAt).toTimeString().slice(0, 8);
      warnings.add({
        code: 'rotation-not-found',
        message:
          `Found no copy of what ${set.name} held until ${time}, so its last lines may be lost. ` +
          'Rotate it by renaming, or keep the copy in or near its folder.',
        data: { source: set.name },
      });
    }
  }

  /** The slots whose file was renamed from its log's name to one that is not listed. Each is returned once. */
  renamedAway(listed: readonly FoundFile[]): SourceSlot[] {
    const identities = new Set(listed.map(({ stats }) => identityOf(stats)));
    const renamedAway = this.#slots.all.filter((slot) => {
      const { set, source, isLost } = slot;
      if (isLost || set.stream || identities.has(identityOf(source.origin.stats))) return false;
      return !this.#traced.has(slot) && resolve(source.path) === set.key;
    });
    for (const slot of renamedAway) this.#traced.add(slot);
    return renamedAway;
  }

  /**
   * A named log that was empty, or held only a banner that it writes again, may have been written, copied and truncated
   * between two refreshes. Its content does not show that, so a file in or below its folder counts if it is named after
   * the log and was made meanwhile.
   */
  addSchemesOfShortLogs(listed: readonly FoundFile[], nearby: NearbyFiles): void {
    const named = new Set(listed.flatMap(({ role, stats }) => (role === 'named' ? [identityOf(stats)] : [])));
    for (const slot of this.#slots.all) {
      const { set, source, history, openedAt } = slot;
      const { stats } = source.origin;
      const firstSize = history[0]!.size;
      if (slot.isLost || firstSize > MAX_BANNER_BYTES || !named.has(identityOf(stats))) continue;
      const lastSeenAt = this.#lastSeenAt.has(slot) ? this.#lastSeenAt.get(slot)! : history[0]!.modified;
      if (lastSeenAt === null || lastSeenAt === stats.mtimeMs) continue;
      this.#lastSeenAt.set(slot, source.size === firstSize ? stats.mtimeMs : null);
      for (const file of rotationsNear(set, { uid: stats.uid, mtimeMs: lastSeenAt }, nearby)) {
        const isBelow = !relative(dirname(set.key), file.path).startsWith('..');
        const isFinished = file.stats.mtimeMs <= stats.mtimeMs || isCompressedName(file.path);
        if (isBelow && isFinished && (file.stats.birthtimeMs || file.stats.mtimeMs) >= openedAt)
          this.addScheme(set, file);
      }
    }
  }

  /** Remembers the naming scheme of a file that has turned out to be a rotation of the set. */
  addScheme(set: RotationSet, { path, stats }: NearbyFile): void {
    const [folder, name, log] = [resolve(dirname(path)), basename(path), basename(set.key)];
    const pattern = schemeOf(name, log);
    const isStandardName = join(folder, readRotatedName(name, (other) => other === log).base) === set.key;
    if (pattern === null || isStandardName || !isNamedAsRotation(path, set.key)) return;
    const key = [set.key, folder, pattern].join('\0');
    if (!this.#schemes.has(key))
      this.#schemes.set(key, { set, folder, pattern, since: stats.mtimeMs - ROUNDING_MILLISECONDS });
  }

  /** The listed files, after the later generations in each known scheme. A reader that lags may never have seen those. */
  withGenerations(listed: readonly FoundFile[]): readonly FoundFile[] {
    const generations = [...this.#schemes.values()].flatMap((scheme) => this.#generationsIn(scheme));
    if (generations.length === 0) return listed;
    const identities = new Set(generations.map(({ stats }) => identityOf(stats)));
    return [...generations, ...listed.filter(({ stats }) => !identities.has(identityOf(stats)))];
  }

  #generationsIn({ set, folder, pattern, since }: Scheme): FoundFile[] {
    let names: { name: string }[];
    try {
      names = this.#folders.in(folder, statsAt(folder)!);
    } catch {
      return [];
    }
    return names
      .filter(({ name }) => schemeOf(name, basename(set.key)) === pattern)
      .flatMap(({ name }) => {
        const path = join(folder, name);
        const stats = statsAt(path);
        return stats?.isFile() && stats.mtimeMs >= since ? [asRotationOf(set, { path, stats })] : [];
      })
      .sort((a, b) => a.stats.mtimeMs - b.stats.mtimeMs);
  }

  #missing(): { set: RotationSet; lost: LostContent }[] {
    return this.#sets.all.flatMap((set) =>
      set.lost.filter((lost) => lost.mayLackEnd && !this.#abandoned.has(lost)).map((lost) => ({ set, lost })),
    );
  }
}
