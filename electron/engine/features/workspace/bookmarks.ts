import { randomUUID } from 'node:crypto';
import * as z from 'zod/mini';
import { samePosition } from '../../../../shared/api/cursor.ts';
import type { Position } from '../../../../shared/api/model.ts';
import type { Bookmark, BookmarkLocation, LocatedBookmark } from '../../../../shared/api/workspace-model.ts';
import { LEVELS } from '../../../../shared/entry/level.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import { StoredFile } from '../../io/system/stored-file.ts';
import { readDetailAt } from '../../query/log/entry-text.ts';
import type { Log } from '../../query/log/log.ts';
import { ANCHOR } from './anchor-schema.ts';
import { anchorAt, findAnchor, nameOfSet } from './entry-anchor.ts';
import { findInRotations, rotationsOf, type Rotation } from './rotations.ts';

const MAX_EXCERPT_LENGTH = 240;

const BOOKMARK = z.object({
  id: z.string(),
  anchor: ANCHOR,
  level: z.nullable(z.enum(LEVELS)),
  excerpt: z.string(),
  note: z.string(),
});

const file = new StoredFile<{ bookmarks: Bookmark[] }>(
  'bookmarks.json',
  1,
  z.object({ bookmarks: z.prefault(z.array(BOOKMARK), []) }),
);

const inOrder = ({ anchor: a }: Bookmark, { anchor: b }: Bookmark): number =>
  (a.time ?? 0) - (b.time ?? 0) || a.offset - b.offset;

export async function listBookmarks(log: Log, signal: AbortSignal): Promise<LocatedBookmark[]> {
  const sets = new Set(log.sourceSet.rotationSets.all.map(nameOfSet));
  const rotations = new Map<string, Rotation[]>();
  function locationOf({ anchor }: Bookmark): BookmarkLocation {
    if (log.decompressed < 1) return { kind: 'pending' };
    if (!rotations.has(anchor.set)) rotations.set(anchor.set, rotationsOf(anchor.set));
    return findInRotations(rotations.get(anchor.set)!, log.sources, anchor);
  }
  function placed(bookmark: Bookmark): LocatedBookmark {
    const position = findAnchor(log, bookmark.anchor);
    if (!position) return { ...bookmark, place: locationOf(bookmark) };
    // The log may be read in another zone by now.
    return { ...bookmark, anchor: anchorAt(log, position), place: { kind: 'here', position } };
  }
  const own = file.read().bookmarks.filter(({ anchor }) => sets.has(anchor.set));
  const all: LocatedBookmark[] = [];
  for (const bookmark of own) all.push(await timeSliced(() => placed(bookmark), signal));
  return all.sort(inOrder);
}

/** Where the bookmarked entries are that the log holds now. */
export async function bookmarkedPositions(log: Log, signal: AbortSignal): Promise<Position[]> {
  return (await listBookmarks(log, signal)).flatMap(({ place }) => (place.kind === 'here' ? [place.position] : []));
}

export async function addBookmark(
  log: Log,
  position: Position,
  note: string | undefined,
  signal: AbortSignal,
): Promise<string> {
  const { level, message, raw } = await timeSliced(() => readDetailAt(log, position), signal);
  const anchor = anchorAt(log, position);
  const excerpt = (message.trim() || raw).slice(0, MAX_EXCERPT_LENGTH).split('\n', 1)[0]!;
  function isSameEntry(other: Bookmark): boolean {
    const found = other.anchor.head === anchor.head && findAnchor(log, other.anchor);
    return found ? samePosition(found, position) : false;
  }
  const { bookmarks } = file.change((stored) => {
    const old = stored.bookmarks.find(isSameEntry);
    const added = { id: old?.id ?? randomUUID(), anchor, level, excerpt, note: note ?? old?.note ?? '' };
    return { bookmarks: [...stored.bookmarks.filter((other) => other !== old), added] };
  });
  return bookmarks.at(-1)!.id;
}

export function changeBookmark(id: string, note: string): void {
  file.change(({ bookmarks }) => {
    if (!bookmarks.some((bookmark) => bookmark.id === id))
      throw new KerfError('failure', 'That bookmark was removed in another window. Copy the note, and set it again.');
    return { bookmarks: bookmarks.map((bookmark) => (bookmark.id === id ? { ...bookmark, note } : bookmark)) };
  });
}

export function removeBookmark(id: string): void {
  file.change(({ bookmarks }) => ({ bookmarks: bookmarks.filter((bookmark) => bookmark.id !== id) }));
}
