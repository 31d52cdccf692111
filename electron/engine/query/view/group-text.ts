// A group as the window gets it: its first entry, with the others as further lines.
import type { EntryDetail, Position, Row } from '../../../../shared/api/model.ts';
import { levelOfCode } from '../../../../shared/entry/level.ts';
import type { GroupFacts } from '../../../../shared/groups/grouping.ts';
import { joinFields } from '../../../../shared/groups/join-fields.ts';
import { writeElapsed } from '../../../../shared/time/write-elapsed.ts';
import { readDetail, readRow } from '../log/entry-text.ts';
import type { View } from './view.ts';
import { factsOf, type Group, type GroupEntry } from '../select/group.ts';

interface Limits {
  entries: number;
  bytes: number;
}

const ROW: Limits = { entries: 200, bytes: 32_000 };
const DETAIL: Limits = { entries: 2000, bytes: 1_000_000 };

/** The first entries, and always the very first. */
function firstOf({ entries }: Group, limits: Limits): GroupEntry[] {
  let bytes = 0;
  const surplus = entries.findIndex(
    ({ offset, end }, index) => (bytes += end - offset) > limits.bytes || index === limits.entries,
  );
  return surplus < 0 ? entries : entries.slice(0, Math.max(1, surplus));
}

export const shownBytesOf = (group: Group): number =>
  firstOf(group, ROW).reduce((sum, { offset, end }) => sum + end - offset, 0);

/** Each later entry is prefixed with the time since the first, and its level. */
function joinMessages([first, ...others]: Pick<Row, 'time' | 'level' | 'message'>[]): string {
  const elapsed = others.map(({ time }) =>
    time === null || first!.time === null ? '' : writeElapsed(time - first!.time),
  );
  const levels = others.map(({ level }) => level?.toUpperCase() ?? '');
  const [elapsedWidth, levelWidth] = [elapsed, levels].map((texts) =>
    Math.max(0, ...texts.map(({ length }) => length)),
  );
  const lines = others.map(({ message }, index) => {
    const prefix = [elapsed[index]!.padStart(elapsedWidth!), levels[index]!.padEnd(levelWidth!)]
      .map((part) => (part === '' ? '' : `${part}  `))
      .join('');
    // After the prefix, a tab would advance only to the next stop.
    return prefix + message.replaceAll('\n\t', '\n    ').replaceAll('\n', `\n${' '.repeat(prefix.length)}`);
  });
  return [first!.message, ...lines].join('\n');
}

export function readGroupRow(view: View, first: Row, group: Group, facts: GroupFacts): Row {
  const others = firstOf(group, ROW).slice(1);
  const rows = [first, ...others.map((entry) => readRow(view.sources[entry.source]!, entry.source, entry, null))];
  const unread = group.entries.length - rows.length;
  return {
    ...first,
    level: levelOfCode(group.level),
    message: joinMessages(rows),
    lineCount: rows.reduce((sum, { lineCount }) => sum + lineCount, unread),
    cut: unread > 0 || rows.some(({ cut }) => cut),
    fields: [...joinFields(rows, facts)],
    group: facts,
  };
}

/** Null if none of the view's groups begins there. */
export function readGroupAt(view: View, position: Position): EntryDetail | null {
  const next = view.grouping && view.sources[position.source]?.hits(position.offset, 'forward').next();
  const group = next && !next.done && next.value.offset === position.offset ? next.value.group : undefined;
  const facts = group && factsOf(group);
  if (!facts) return null;
  const details = firstOf(group, DETAIL).map(({ source, offset }) => readDetail(view.sources[source]!, source, offset));
  return {
    ...details[0]!,
    level: levelOfCode(group.level),
    message: details.map(({ message }) => message).join('\n'),
    raw: details.map(({ raw }) => raw).join('\n'),
    cut: details.length < group.entries.length || details.some(({ cut }) => cut),
    fields: [...joinFields(details, facts)],
    group: facts,
  };
}
