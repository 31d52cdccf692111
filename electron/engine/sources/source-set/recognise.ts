// A file that appears while a log is followed is often that log again: copied before a truncation, or compressed. Its
// name and folder may be any, so its content decides.
import { basename } from 'node:path';
import { isRemoteAddress } from '../../../../shared/source/remote-address.ts';
import { beginsWith, fingerprintOf, type Fingerprint } from '../../io/bytes/fingerprint.ts';
import type { OpenedInput } from '../inputs/opened-input.ts';
import { OpenFile } from '../../io/bytes/open-file.ts';
import { MAX_BANNER_BYTES, MIN_SIGNIFICANT_BYTES, isCopyOfLost, isDistinctive, isTooShort } from './copy-evidence.ts';
import type { LostContent, SourceSlot, SourceSlots, RotationSet } from './source-slots.ts';
import { isNamedAsRotation } from './nearby-files.ts';
import type { FoundFile } from '../discovery/input-path.ts';
import type { RotationSets } from './rotation-sets.ts';

export type Recognition =
  | { kind: 'new' }
  /** It has no text yet, so it may become anything. */
  | { kind: 'empty' }
  /** A source of `set` holds all of it. */
  | { kind: 'copy'; set: RotationSet }
  /** As `copy`, but nothing in its name says so, and the user is warned. */
  | { kind: 'duplicate'; set: RotationSet }
  /** A source holds all of it, yet it is likely another log with the same start, unless that source is truncated soon. */
  | { kind: 'lookalike' }
  /** It is a copy of the live file, which is about to be opened and may be truncated before that. */
  | { kind: 'undecided' }
  | { kind: 'continuation'; set: RotationSet; lost: LostContent };

/** How much of a log's start is compared with that of the file that it took over from. */
const OPENING_BYTES = 32;

/** An editor or rsync saves a file by putting a longer one in its place. */
function isReplacedBy({ source, input }: SourceSlot, newFile: OpenedInput): boolean {
  const { stats, file } = source.origin;
  const isGone = stats.nlink === 0 && input.path === newFile.path && source.size >= MIN_SIGNIFICANT_BYTES;
  return isGone && beginsWith(newFile.sources[0]!.spec.extent, file.fingerprint);
}

function fileBeginsWith(path: string, fingerprint: Fingerprint): boolean {
  let file: OpenFile | undefined;
  try {
    return beginsWith((file = new OpenFile(path)).extent, fingerprint);
  } catch {
    return false;
  } finally {
    file?.release();
  }
}

/** Rules most files out without a read. */
function beginAlike(a: Fingerprint, b: Fingerprint, limit = Infinity): boolean {
  const length = Math.min(a.head.length, b.head.length, limit);
  return a.start !== b.start || a.head.compare(b.head, 0, length, 0, length) === 0;
}

/** Decompresses enough to see past any banner. */
async function fingerprintOfStart(newFile: OpenedInput): Promise<Fingerprint> {
  const source = newFile.sources[0]!;
  await newFile.whenDecompressed(newFile.signal, () => {
    source.refresh();
    return source.size > MAX_BANNER_BYTES;
  });
  return fingerprintOf(source.spec.extent);
}

/** The slot whose source holds all of the new file. Each is refreshed first, so a copy cannot be longer than it. */
function holderOf(own: Fingerprint, candidates: readonly SourceSlot[], slots: SourceSlots): SourceSlot | undefined {
  return candidates.find((slot) => {
    if (slot.isLost || !beginAlike(own, slot.source.file.fingerprint)) return false;
    slots.refresh(slot);
    try {
      return !slot.isLost && beginsWith(slot.source.spec.extent, own) && slot.source.file.isIntact();
    } catch {
      return false;
    }
  });
}

/** The lost content of one of the sets that the new file is a copy of. */
export async function findContinued(
  path: string,
  newFile: OpenedInput,
  sets: readonly RotationSet[],
  named = (set: RotationSet): boolean => isNamedAsRotation(path, set.key),
): Promise<Recognition | undefined> {
  const own = await fingerprintOfStart(newFile);
  const alike = sets.flatMap((set) =>
    set.lost.flatMap((lost) => (beginAlike(own, lost.fingerprint) ? [{ set, lost, named: named(set) }] : [])),
  );
  if (alike.length > 0) await newFile.whenDecompressed();
  const match = alike
    .sort((a, b) => Number(b.named) - Number(a.named))
    .find((each) => isCopyOfLost(newFile.sources[0]!, each.lost, { ...each, compressed: newFile.isCompressed }));
  return match && { kind: 'continuation', set: match.set, lost: match.lost };
}

/** Whether a source of the set holds all of the new file. */
export async function isHeldBy(newFile: OpenedInput, set: RotationSet, slots: SourceSlots): Promise<boolean> {
  const own = await fingerprintOfStart(newFile);
  return own.size > 0 && holderOf(own, slots.of(set), slots) !== undefined;
}

/** For a file that has the name of a rotation of the set. */
async function recogniseRotation(
  { path, remote }: FoundFile,
  newFile: OpenedInput,
  set: RotationSet,
  slots: SourceSlots,
): Promise<Recognition | undefined> {
  const own = await fingerprintOfStart(newFile);
  if (own.size === 0 || holderOf(own, slots.of(set), slots)) return { kind: 'copy', set };
  const isLiveCopy = remote
    ? await remote.mayCopyLiveFile(newFile.sources[0]!.spec.extent, newFile.signal)
    : fileBeginsWith(set.key, own);
  // A source may just have been truncated.
  for (const slot of slots.of(set)) slots.refresh(slot);
  const continued = await findContinued(path, newFile, [set], () => true);
  return continued ?? (isLiveCopy ? { kind: 'undecided' } : undefined);
}

/** For a file that has the name that the set is written under. */
async function recogniseLive(
  newFile: OpenedInput,
  set: RotationSet,
  slots: SourceSlots,
): Promise<Recognition | undefined> {
  const own = await fingerprintOfStart(newFile);
  for (const slot of slots.of(set)) slots.refresh(slot);
  // A remote file cannot be read once it is deleted, and so has been lost already.
  const mayBeReplaced = (slot: SourceSlot): boolean => slot.set === set && (!slot.isLost || isRemoteAddress(set.key));
  const replaced = slots.all.find((slot) => mayBeReplaced(slot) && isReplacedBy(slot, newFile));
  if (replaced) {
    if (!replaced.isLost) slots.lose(replaced);
    const lost = set.lost.find(({ contentId }) => contentId === replaced.contentId);
    if (lost) return { kind: 'continuation', set, lost };
  }
  // A log that writes its banner again is no copy of another log with that banner.
  const before = [...set.lost, ...slots.of(set).map(({ source }) => source.file)];
  const beginsAsBefore = before.some(({ fingerprint }) => beginAlike(own, fingerprint, OPENING_BYTES));
  return own.size === 0 || beginsAsBefore ? { kind: 'new' } : undefined;
}

/** For a file that may come from a set other than the one that its name gives it. */
async function recogniseElsewhere(
  { path, isLive, setKey }: FoundFile,
  newFile: OpenedInput,
  sets: RotationSets,
  slots: SourceSlots,
): Promise<Recognition> {
  const source = newFile.sources[0]!;
  const own = await fingerprintOfStart(newFile);
  if (own.size === own.start) return { kind: 'empty' };
  const isOther = (set: RotationSet): boolean => set.key !== setKey && set.stream === null;
  const others = slots.all.filter(({ set, source }) => isOther(set) && beginAlike(own, source.file.fingerprint));
  const namedAfter = others.filter(({ set }) => isNamedAsRotation(path, set.key));
  const original = holderOf(own, namedAfter, slots);
  if (original) return { kind: 'copy', set: original.set };
  const holder = holderOf(own, others, slots);
  // One of them may just have been truncated.
  if (!holder) for (const slot of others) slots.refresh(slot);
  const continued = await findContinued(path, newFile, sets.all.filter(isOther));
  if (continued || !holder) return continued ?? { kind: 'new' };

  const isKnownLog = isLive && sets.find(setKey) !== undefined;
  if (newFile.isCompressed) return { kind: 'copy', set: holder.set };
  // Instances of one program, as in web1/app.log and web2/app.log, print the same text when they start.
  const isInstance = basename(path) === basename(holder.set.key) && !isDistinctive(source, own.size);
  const mayBeBanner =
    own.size < MIN_SIGNIFICANT_BYTES || (own.size <= MAX_BANNER_BYTES && isTooShort(source, holder.history));
  return isKnownLog || isInstance || mayBeBanner ? { kind: 'lookalike' } : { kind: 'duplicate', set: holder.set };
}

export async function recognise(
  file: FoundFile,
  newFile: OpenedInput,
  sets: RotationSets,
  slots: SourceSlots,
): Promise<Recognition> {
  if (newFile.isArchive) return { kind: 'new' };
  const set = sets.find(file.setKey);
  const inOwnSet =
    set && (await (file.isLive ? recogniseLive(newFile, set, slots) : recogniseRotation(file, newFile, set, slots)));
  if (inOwnSet) return inOwnSet;
  // The user has asked for this very file, whatever it holds.
  return file.role === 'named' ? { kind: 'new' } : recogniseElsewhere(file, newFile, sets, slots);
}
