import type { Stats } from 'node:fs';
import type { ParseOverrides } from '../../../../shared/api/model.ts';
import { ContentChangedError, type ContentSamples } from '../../io/bytes/content-check.ts';
import type { Fingerprint } from '../../io/bytes/fingerprint.ts';
import { resolveSource } from '../../io/system/resolve-source.ts';
import type { OpenedInput } from '../inputs/opened-input.ts';
import type { Source } from '../../core/source/source.ts';
import type { Stream } from '../streams/stream.ts';

/** A file's size at one refresh, and its last bytes then. */
export interface Checkpoint {
  size: number;
  tail: Buffer;
  /** The file's modification time. */
  modified: number;
}

/**
 * Content that was truncated or overwritten after it was read. A copy of it may be found, and then takes its content
 * id.
 */
export interface LostContent {
  contentId: number;
  fingerprint: Fingerprint;
  history: readonly Checkpoint[];
  samples: ContentSamples | undefined;
  /** What was known of the file that held it. */
  stats: Stats;
  /** Whether the fingerprint is of the file's own bytes, and not of decompressed or converted ones. */
  isVerbatim: boolean;
  /** When its file was opened, was last found intact, and was found changed. */
  openedAt: number;
  readAt: number;
  lostAt: number;
  /** Whether it went from a file that was being written, so that it may have ended in lines that were never seen. */
  mayLackEnd: boolean;
}

/** What a user thinks of as one source: a file with its rotations, or a stream. */
export interface RotationSet {
  id: number;
  key: string;
  name: string;
  overrides: ParseOverrides;
  stream: Stream | null;
  lost: LostContent[];
  /** How often one of its sources has lost its content. Unlike `lost`, it never returns to an earlier value. */
  losses: number;
}

/** One source of a log, with what is needed to follow it through rotations. */
export interface SourceSlot {
  source: Source;
  input: OpenedInput;
  set: RotationSet;
  /** The same for sources that held the same content one after another, so that offsets carry over. Ids rise with time. */
  contentId: number;
  /** Whether a newer file has taken over as the set's live one. */
  isRotated: boolean;
  /** Whether it took over from an older one. */
  followsRotation: boolean;
  /** Its bytes are gone, and its slot is free for what takes their place. */
  isLost: boolean;
  /** The latest last. A copy that is shorter than the source can be checked only against these. */
  history: Checkpoint[];
  openedAt: number;
  /** When it was last found intact. */
  readAt: number;
}

/**
 * `stableUntil`: entries that start before it are as they were; null when the slot has another source or other parse
 * settings. `invalidatesRows`: rows read from the slot before are no longer valid.
 */
export type SlotListener = (slotIndex: number, stableUntil: number | null, invalidatesRows: boolean) => void;

/** Oldest first. */
export const byContentId = (a: SourceSlot, b: SourceSlot): number => a.contentId - b.contentId;

/** Enough for a copy that is found a few rotations late. */
const MAX_LOST = 8;
const MAX_CHECKPOINTS = 64;

function addCheckpoint({ history, source }: SourceSlot): void {
  const { size, tail } = source.file.fingerprint;
  if (size === history.at(-1)?.size) return;
  // The first one stays, so that every later copy has one to be checked against.
  if (history.length === MAX_CHECKPOINTS) history.splice(1, 1);
  history.push({ size, tail, modified: source.origin.modified });
}

/** The sources of a log, each in a slot that is never removed, so that a cursor stays valid as sources are added. */
export class SourceSlots {
  readonly all: SourceSlot[] = [];
  readonly listeners = new Set<SlotListener>();

  #lastContentId = 0;

  of(set: RotationSet): SourceSlot[] {
    return this.all.filter((slot) => slot.set === set && !slot.isLost);
  }

  add(
    source: Source,
    input: OpenedInput,
    set: RotationSet,
    contentId = ++this.#lastContentId,
    slotIndex = this.all.length,
  ): SourceSlot {
    const old = this.all[slotIndex];
    const slot = {
      source,
      input,
      set,
      contentId,
      isRotated: false,
      followsRotation: old?.followsRotation ?? false,
      isLost: false,
      history: [],
      openedAt: Date.now(),
      readAt: Date.now(),
    };
    addCheckpoint(slot);
    const keepsRows =
      !old ||
      old.source.size === 0 ||
      (old.contentId === contentId &&
        source.size >= old.source.size &&
        source.spec.settingsId === old.source.spec.settingsId);
    this.all[slotIndex] = slot;
    this.emitChange(slot, null, !keepsRows);
    return slot;
  }

  /** Returns whether the source has changed. */
  refresh(slot: SourceSlot): boolean {
    if (slot.isLost) return false;
    const change = slot.source.refresh();
    if (change.kind === 'rewritten') {
      // A generation that is found late comes after the live file, which then counts as rotated.
      const wasWritten = !slot.isRotated || resolveSource(slot.source.path) === slot.set.key;
      this.lose(slot, wasWritten && !slot.input.isCompressed && !slot.set.stream);
      return true;
    }
    slot.readAt = Date.now();
    addCheckpoint(slot);
    if (change.kind !== 'same')
      this.emitChange(slot, change.kind === 'grew' ? change.stableUntil : null, change.kind === 'reread');
    return change.kind !== 'same';
  }

  /** Returns whether the source has gained a format. See `Source.addFormats`. */
  addFormats(slot: SourceSlot): boolean {
    try {
      if (slot.isLost || !slot.source.addFormats()) return false;
    } catch (error) {
      // The next refresh finds that the content has gone.
      if (error instanceof ContentChangedError) return false;
      throw error;
    }
    this.emitChange(slot, null, true);
    return true;
  }

  lose(slot: SourceSlot, mayLackEnd = false): void {
    const { set, contentId, source, history, openedAt, readAt } = slot;
    slot.isLost = true;
    source.file.markLost();
    set.losses++;
    if (source.size === 0) return;
    const { fingerprint, location, extent } = source.file;
    const times = { openedAt, readAt, lostAt: Date.now() };
    const file = { stats: source.origin.stats, samples: extent.byteSource.samples, isVerbatim: location !== null };
    set.lost = [{ contentId, fingerprint, history, mayLackEnd, ...file, ...times }, ...set.lost].slice(0, MAX_LOST);
  }

  /** For a slot whose content is lost and has no replacement. */
  empty(slot: SourceSlot): void {
    const hadRows = slot.source.size > 0;
    slot.source.empty();
    this.emitChange(slot, null, hadRows);
  }

  markRotations(): void {
    const newest = new Map<RotationSet, SourceSlot>();
    for (const slot of this.all.toSorted(byContentId)) {
      const older = newest.get(slot.set);
      if (older) older.isRotated = slot.followsRotation = true;
      newest.set(slot.set, slot);
    }
  }

  emitChange(slot: SourceSlot, stableUntil: number | null, invalidatesRows: boolean): void {
    const slotIndex = this.all.indexOf(slot);
    for (const listener of this.listeners) listener(slotIndex, stableUntil, invalidatesRows);
  }
}
