// A file that appears while a log is followed is often that log again: copied before a truncation, or compressed. Its
// name and folder may be any, so its content decides.
import { beginsWith, fingerprintOf, type Fingerprint } from '../source/fingerprint.ts';
import type { Intake } from '../source/intake.ts';
import { OpenFile } from '../source/open-file.ts';
import { MAX_BANNER_BYTES, MIN_TELLING_BYTES, isCopyOfLost, isTooShort } from './copy-evidence.ts';
import type { LostContent, Member, Members, SourceSet } from './members.ts';
import { isNamedAsRotation } from './nearby-files.ts';
import type { FoundFile } from './place.ts';
import type { SourceSets } from './source-sets.ts';

export type Recognition =
  | { kind: 'new' }
  /** It has no text yet, so it may become anything. */
  | { kind: 'empty' }
  /** A member of `set` holds all of it. */
  | { kind: 'copy'; set: SourceSet }
  /** As `copy`, but it is short, and nothing in its name says so. */
  | { kind: 'duplicate'; set: SourceSet }
  /** A member holds all of it, yet it is likely a log that begins alike, unless that member is truncated soon. */
  | { kind: 'lookalike' }
  /** It is a copy of the live file, which is about to be opened and may be truncated before that. */
  | { kind: 'undecided' }
  | { kind: 'continuation'; set: SourceSet; lost: LostContent };

/** How much of a log's start is compared with that of the file that it took over from. */
const OPENING_BYTES = 32;

/** An editor or rsync saves a file by putting a longer one in its place. */
function isReplacedBy({ source, intake }: Member, newcomer: Intake): boolean {
  const { stats, file } = source.origin;
  const isGone = stats.nlink === 0 && intake.path === newcomer.path && source.size >= MIN_TELLING_BYTES;
  return isGone && beginsWith(newcomer.sources[0]!.spec.extent, file.fingerprint);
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
async function fingerprintOfStart(newcomer: Intake): Promise<Fingerprint> {
  const source = newcomer.sources[0]!;
  await newcomer.whenUnpacked(newcomer.signal, () => {
    source.refresh();
    return source.size > MAX_BANNER_BYTES;
  });
  return fingerprintOf(source.spec.extent);
}

/** Members are looked at again after the newcomer was opened, so a copy of one cannot be longer than it. */
function holderOf(own: Fingerprint, candidates: readonly Member[], members: Members): Member | undefined {
  return candidates.find((member) => {
    if (member.isLost || !beginAlike(own, member.source.file.fingerprint)) return false;
    members.refresh(member);
    try {
      return !member.isLost && beginsWith(member.source.spec.extent, own) && member.source.file.isIntact();
    } catch {
      return false;
    }
  });
}

/** The lost content of one of the sets that the newcomer is a copy of. */
export async function findContinued(
  path: string,
  newcomer: Intake,
  sets: readonly SourceSet[],
  named = (set: SourceSet): boolean => isNamedAsRotation(path, set.key),
): Promise<Recognition | undefined> {
  const own = await fingerprintOfStart(newcomer);
  const alike = sets.flatMap((set) =>
    set.lost.flatMap((lost) => (beginAlike(own, lost.fingerprint) ? [{ set, lost, named: named(set) }] : [])),
  );
  if (alike.length > 0) await newcomer.whenUnpacked();
  const match = alike
    .sort((a, b) => Number(b.named) - Number(a.named))
    .find((each) => isCopyOfLost(newcomer.sources[0]!, each.lost, { ...each, compressed: newcomer.isPacked }));
  return match && { kind: 'continuation', set: match.set, lost: match.lost };
}

/** Whether a member of the set holds all of the newcomer. */
export async function isHeldBy(newcomer: Intake, set: SourceSet, members: Members): Promise<boolean> {
  const own = await fingerprintOfStart(newcomer);
  return own.size > 0 && holderOf(own, members.of(set), members) !== undefined;
}

/** For a file that has the name of a rotation of the set. */
async function recogniseRotation(
  { path }: FoundFile,
  newcomer: Intake,
  set: SourceSet,
  members: Members,
): Promise<Recognition | undefined> {
  const own = await fingerprintOfStart(newcomer);
  if (own.size === 0 || holderOf(own, members.of(set), members)) return { kind: 'copy', set };
  const isLiveCopy = fileBeginsWith(set.key, own);
  // A member may have been truncated this very moment.
  for (const member of members.of(set)) members.refresh(member);
  const continued = await findContinued(path, newcomer, [set], () => true);
  return continued ?? (isLiveCopy ? { kind: 'undecided' } : undefined);
}

/** For a file that has the name that the set is written under. */
async function recogniseLive(newcomer: Intake, set: SourceSet, members: Members): Promise<Recognition | undefined> {
  const own = await fingerprintOfStart(newcomer);
  for (const member of members.of(set)) members.refresh(member);
  const replaced = members.of(set).find((member) => isReplacedBy(member, newcomer));
  if (replaced) {
    members.lose(replaced);
    return { kind: 'continuation', set, lost: set.lost[0]! };
  }
  // A log that writes its banner again is no copy of another log with that banner.
  const before = [...set.lost, ...members.of(set).map(({ source }) => source.file)];
  const beginsAsBefore = before.some(({ fingerprint }) => beginAlike(own, fingerprint, OPENING_BYTES));
  return own.size === 0 || beginsAsBefore ? { kind: 'new' } : undefined;
}

/** For a file that may come from a set other than the one that its name gives it. */
async function recogniseElsewhere(
  { path, isLive, setKey }: FoundFile,
  newcomer: Intake,
  sets: SourceSets,
  members: Members,
): Promise<Recognition> {
  const source = newcomer.sources[0]!;
  const own = await fingerprintOfStart(newcomer);
  if (own.size === own.start) return { kind: 'empty' };
  const isOther = (set: SourceSet): boolean => set.key !== setKey && set.stream === null;
  const others = members.all.filter(({ set, source }) => isOther(set) && beginAlike(own, source.file.fingerprint));
  const namedAfter = others.filter(({ set }) => isNamedAsRotation(path, set.key));
  const original = holderOf(own, namedAfter, members);
  if (original) return { kind: 'copy', set: original.set };
  const holder = holderOf(own, others, members);
  // One of them may have been truncated this very moment.
  if (!holder) for (const member of others) members.refresh(member);
  const continued = await findContinued(path, newcomer, sets.all.filter(isOther));
  if (continued || !holder) return continued ?? { kind: 'new' };

  const isKnownLog = isLive && sets.find(setKey) !== undefined;
  if (newcomer.isPacked || (own.size > MAX_BANNER_BYTES && !isKnownLog)) return { kind: 'copy', set: holder.set };
  const mayBeBanner = own.size < MIN_TELLING_BYTES || isTooShort(source, holder.history);
  return isKnownLog || mayBeBanner ? { kind: 'lookalike' } : { kind: 'duplicate', set: holder.set };
}

export async function recognise(
  file: FoundFile,
  newcomer: Intake,
  sets: SourceSets,
  members: Members,
): Promise<Recognition> {
  if (newcomer.isArchive) return { kind: 'new' };
  const set = sets.find(file.setKey);
  const inOwnSet =
    set &&
    (await (file.isLive ? recogniseLive(newcomer, set, members) : recogniseRotation(file, newcomer, set, members)));
  if (inOwnSet) return inOwnSet;
  // The user has asked for this very file, whatever it holds.
  return file.role === 'named' ? { kind: 'new' } : recogniseElsewhere(file, newcomer, sets, members);
}
