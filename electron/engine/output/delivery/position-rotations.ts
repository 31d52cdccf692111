// Finds the files that a log was rotated to while its sender was not running.
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { KerfError } from '../../../../shared/errors.ts';
import { compareGenerations, readRotatedName, schemeOf } from '../../../../shared/source/rotated-names.ts';
import { isDistinctive, isMoreThanHeader, mayHoldText } from '../../sources/source-set/copy-evidence.ts';
import type { RotationSet } from '../../sources/source-set/source-slots.ts';
import { isNamedAsRotation, type NearbyFile } from '../../sources/source-set/nearby-files.ts';
import type { Pool } from '../../core/pool/pool.ts';
import { identityOf, statsAt } from '../../io/system/file-identity.ts';
import { openPath } from '../../sources/inputs/open-path.ts';
import type { Source } from '../../core/source/source.ts';
import { furthestMark, type LogProgress, type Mark } from './position-file.ts';

/** File times are coarse on some systems, and compression may round them down. */
const MARGIN_MILLISECONDS = 2000;
/** At most this many files that are not named after the log are compared, the newest first. */
const MAX_COMPARED = 500;
/** At most this many of those are opened as logs, which for a compressed one means decompressing it. */
const MAX_OPENED = 16;

/** Whether a rotated file can hold anything that is still to be sent. */
export const isRecent = ({ stats }: NearbyFile, { since }: LogProgress): boolean =>
  stats.mtimeMs >= since - MARGIN_MILLISECONDS;

/** The files of a log's folder whose names make them its rotations, oldest first. */
export function rotationsByName(log: string): NearbyFile[] {
  const folder = dirname(log);
  return readdirSync(folder)
    .map((name) => ({ name, ...readRotatedName(name, (other) => existsSync(join(folder, other))) }))
    .filter(({ name, base }) => base === basename(log) && name !== base)
    .sort(compareGenerations)
    .flatMap(({ name }) => {
      const stats = statsAt(join(folder, name));
      return stats?.isFile() ? [{ path: join(folder, name), stats }] : [];
    });
}

/** For a file that matches a mark but is not named after its log: whether it is more than a log with the same banner. */
export function isFileOfMark(source: Source, progress: LogProgress, mark: Mark): boolean {
  const { stats } = source.origin;
  if (mark.file === identityOf(stats) || isDistinctive(source, mark.size)) return true;
  const isNewCopy = mark.digest === progress.live && (stats.birthtimeMs || stats.mtimeMs) >= progress.since;
  return isMoreThanHeader(source, mark.size) && (isNewCopy || source.size === mark.size);
}

/** Determines from the marks of one log which of the files near it are its rotations. */
export class RotationFinder {
  readonly #set: RotationSet;
  readonly #progress: LogProgress;
  readonly #pool: Pool;
  /** The marks whose file has not been found. Each can have only one. */
  #unclaimed: Mark[];

  constructor(set: RotationSet, progress: LogProgress, unclaimed: Mark[], pool: Pool) {
    this.#set = set;
    this.#progress = progress;
    this.#unclaimed = unclaimed;
    this.#pool = pool;
  }

  /** Oldest first. `byName` are known to be rotations, and are not returned. */
  async find(nearby: readonly NearbyFile[], byName: readonly NearbyFile[], isVerbatim: boolean): Promise<NearbyFile[]> {
    const newestFirst = nearby.toSorted((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
    const schemes = new Map<string, NearbyFile[]>();
    const others: NearbyFile[] = [];
    for (const file of newestFirst) {
      if (isNamedAsRotation(file.path, this.#set.key)) {
        const scheme = join(dirname(file.path), schemeOf(basename(file.path), basename(this.#set.key))!);
        schemes.set(scheme, [...(schemes.get(scheme) ?? []), file]);
      } else if (isRecent(file, this.#progress)) others.push(file);
    }
    const found: NearbyFile[] = [];
    for (const files of schemes.values()) found.push(...(await this.#generationsAmong(files)));

    const mayHoldMark = ({ path }: NearbyFile): boolean =>
      mayHoldText(path, (extent) => !isVerbatim || furthestMark(this.#unclaimed, extent) !== undefined);
    const candidates = this.#unclaimed.length > 0 ? others.slice(0, MAX_COMPARED).filter(mayHoldMark) : [];
    if (candidates.length > 0) for (const file of byName) await this.#claims(file, true);
    for (const file of candidates.slice(0, MAX_OPENED)) if (await this.#claims(file, false)) found.push(file);
    return found.sort((a, b) => a.stats.mtimeMs - b.stats.mtimeMs);
  }

  /** A file with a mark shows that its scheme is the log's, and so that the later files are too. They come newest first. */
  async #generationsAmong(files: readonly NearbyFile[]): Promise<NearbyFile[]> {
    const recent = files.filter((file) => isRecent(file, this.#progress));
    if (recent.length === 0) return [];
    // The log may have been empty when the sender stopped, and then only an older generation has a mark.
    for (const file of files.slice(0, recent.length + 1).reverse())
      if (await this.#claims(file, true)) return recent.filter(({ stats }) => stats.mtimeMs >= file.stats.mtimeMs);
    return [];
  }

  async #claims({ path }: NearbyFile, isNamed: boolean): Promise<boolean> {
    const marks = isNamed ? this.#progress.marks : this.#unclaimed;
    if (marks.length === 0) return false;
    let input;
    try {
      input = await openPath(path, this.#set.overrides, this.#pool);
      if (input.isArchive) return false;
      await input.whenDecompressed();
      const source = input.sources[0]!;
      const mark = furthestMark(marks, source.spec.extent);
      if (!mark || !(isNamed || isFileOfMark(source, this.#progress, mark))) return false;
      this.#unclaimed = this.#unclaimed.filter((other) => other !== mark);
      return true;
    } catch (error) {
      // It is no log, or cannot be read. If it was the copy, the sender says that it found none.
      if (error instanceof KerfError && error.kind !== 'cancelled') return false;
      throw error;
    } finally {
      input?.close();
    }
  }
}
