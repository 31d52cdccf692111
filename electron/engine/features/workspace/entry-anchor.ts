import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import type { Position } from '../../../../shared/api/model.ts';
import type { EntryAnchor } from '../../../../shared/api/workspace-model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { LINE_FEED } from '../../../../shared/text/codec.ts';
import { readRange, type Extent } from '../../io/bytes/extent.ts';
import { asBuffer } from '../../io/bytes/kernels.ts';
import type { RotationSet } from '../../sources/source-set/source-slots.ts';
import type { Source } from '../../core/source/source.ts';
import { isDroppedCopy } from '../../io/system/window-paths.ts';
import type { Log } from '../../query/log/log.ts';

const HEAD_BYTES = 400;
const BEFORE_BYTES = 256;
const MAX_OF_ONE_TIME = 2000;
/** An entry with no timestamp is searched for up to this far before its old offset. */
const UNTIMED_SEARCH_BYTES = 16 * 1024 * 1024;

export const nameOfSet = ({ key }: RotationSet): string => (isDroppedCopy(key) ? `dropped ${basename(key)}` : key);

function digestBefore(extent: Extent, offset: number): string {
  const bytes = readRange(extent, Math.max(extent.start, offset - BEFORE_BYTES), offset);
  return createHash('sha256').update(bytes).digest('base64').slice(0, 16);
}

export function anchorAt(log: Log, { source: slot, offset }: Position): EntryAnchor {
  const source = log.sources[slot];
  const start = source?.finder.lastEntryStart(offset, offset + 1);
  if (!source || offset >= source.size) throw new KerfError('failure', 'That entry is no longer in the log.');
  const { extent } = source.spec;
  const bytes = asBuffer(readRange(extent, offset, offset + HEAD_BYTES));
  return {
    set: nameOfSet(log.sourceSet.slots.all[slot]!.set),
    offset,
    time: start && !Number.isNaN(start.time) ? start.time : null,
    modified: source.origin.modified,
    // With its line break if it has one yet, so that a longer line is not taken for it.
    head: bytes.toString('base64', 0, bytes.indexOf(LINE_FEED) + 1 || bytes.length),
    before: digestBefore(extent, offset),
  };
}

const headOf = (anchor: EntryAnchor): Buffer => Buffer.from(anchor.head, 'base64');

const hasHead = (extent: Extent, offset: number, head: Buffer): boolean =>
  head.equals(readRange(extent, offset, offset + head.length));

export const isAt = (extent: Extent, anchor: EntryAnchor, offset = anchor.offset): boolean =>
  hasHead(extent, offset, headOf(anchor)) && digestBefore(extent, offset) === anchor.before;

/** Matches on the timestamp and first line; among several matches, the one preceded by the same bytes wins. */
function findByTime(source: Source, anchor: EntryAnchor, time: number): number | null {
  const { extent } = source.spec;
  const head = headOf(anchor);
  let alike: number | null = null;
  const { finder } = source;
  let entry = finder.firstEntryStart(
    source.isNewestFirst ? finder.seekTimeNewestFirst(time + 1) : finder.seekTime(time),
  );
  for (let count = 0; entry?.time === time && count < MAX_OF_ONE_TIME; count++) {
    if (hasHead(extent, entry.offset, head)) {
      if (isAt(extent, anchor, entry.offset)) return entry.offset;
      alike ??= entry.offset;
    }
    entry = source.finder.firstEntryStart(entry.offset + 1);
  }
  return alike;
}

function findAbove({ spec: { extent } }: Source, anchor: EntryAnchor): number | null {
  const head = headOf(anchor);
  const end = Math.min(extent.size, anchor.offset + head.length);
  const from = Math.max(extent.start, end - UNTIMED_SEARCH_BYTES);
  const bytes = asBuffer(readRange(extent, from, end));
  let at = bytes.length;
  for (let count = 0; at > 0 && count < MAX_OF_ONE_TIME; count++) {
    at = bytes.lastIndexOf(head, at - 1);
    if (at >= 0 && isAt(extent, anchor, from + at)) return from + at;
  }
  return null;
}

/** The anchors that were not found in a source. Growth cannot bring an old entry back. */
const misses = new WeakMap<Source, Set<string>>();

function findMoved(source: Source, anchor: EntryAnchor): number | null {
  const key = `${source.spec.settingsId} ${anchor.offset} ${anchor.head}`;
  if (source.size === 0 || misses.get(source)?.has(key)) return null;
  const offset =
    anchor.time !== null && source.parser.timed ? findByTime(source, anchor, anchor.time) : findAbove(source, anchor);
  const canFill = source.isFilling || anchor.set.startsWith('stream ');
  if (offset === null && !canFill) misses.set(source, (misses.get(source) ?? new Set<string>()).add(key));
  return offset;
}

export function findAnchor(log: Log, anchor: EntryAnchor): Position | null {
  const own = [...log.sourceSet.slots.all.entries()].filter(
    ([, { set, isLost }]) => !isLost && nameOfSet(set) === anchor.set,
  );
  const unmoved = own.find(([, { source }]) => isAt(source.spec.extent, anchor));
  if (unmoved) return { source: unmoved[0], offset: anchor.offset };
  for (const [slot, { source }] of own) {
    const offset = findMoved(source, anchor);
    if (offset !== null) return { source: slot, offset };
  }
  return null;
}
