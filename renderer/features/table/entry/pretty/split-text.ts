// Cuts a text into the parts that the entry panel lays out differently.
import { indentJson } from './indent-json.ts';
import { indentXml } from './indent-xml.ts';
import { splitTrace } from './stack-frames.ts';

const MAX_FORMATTED_LENGTH = 200_000;
const MAX_SQL_LENGTH = 10_000;
/** Anything shorter reads well on one line. */
const MIN_FORMATTED_LENGTH = 40;
/** Each try may read to the end of the text. */
const MAX_TRIES = 32;

const OPENING = /\{\s*"|\[\s*[{["]|(?<![\w.$<])<[A-Za-z_][\w.:-]*[\s>]/g;
const SQL_START =
  /\b(?:select\s(?=[^]{0,4000}?\bfrom\s)|insert\s+into\s|update\s+\S+\s+set\s|delete\s+from\s|with\s+(?:recursive\s+)?\w+\s+as\s*\(|(?:create|alter)\s+table\s)/i;

/** `text` is as it was written, and starts at `start` in the whole. The parts of a text add up to it. */
export type Part = { start: number; text: string } & (
  | { kind: 'plain' | 'sql' }
  | { kind: 'data'; pretty: string }
  | { kind: 'trace'; lines: string[]; libraryFrames: number }
);

/** "Could not select a node from the pool" is prose: lower-case SQL must also have an operator or a list. */
function sqlStart(text: string): number {
  const match = text.length <= MAX_SQL_LENGTH && SQL_START.exec(text);
  if (!match || text.length - match.index < MIN_FORMATTED_LENGTH) return -1;
  const isLikely =
    /^[A-Z]{4}/.test(match[0]) ||
    /\*|\bwhere\b.*[=<>]|\bvalues\s*\(|\bset\s+\S+\s*=|\w\.\w+,/is.test(text.slice(match.index));
  return isLikely ? match.index : -1;
}

function splitData(text: string, offset: number): Part[] {
  const parts: Part[] = [];
  let done = 0;
  const take = (end: number, part: { kind: 'plain' | 'sql' } | { kind: 'data'; pretty: string }): void => {
    if (end > done) parts.push({ ...part, start: offset + done, text: text.slice(done, end) });
    done = end;
  };
  let sql = sqlStart(text);
  OPENING.lastIndex = 0;
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const opening = OPENING.exec(text);
    // Data within a statement is one of its values, and SQL within data is too.
    if (!opening || (sql >= 0 && opening.index > sql)) break;
    const found = (opening[0].startsWith('<') ? indentXml : indentJson)(text, opening.index);
    if (!found) continue;
    OPENING.lastIndex = found.end;
    if (sql < found.end) sql = -1;
    if (found.end - opening.index < MIN_FORMATTED_LENGTH) continue;
    take(opening.index, { kind: 'plain' });
    take(found.end, { kind: 'data', pretty: found.pretty });
  }
  if (sql >= 0) take(sql, { kind: 'plain' });
  take(text.length, { kind: sql >= 0 ? 'sql' : 'plain' });
  return parts;
}

export const asWritten = (text: string): Part[] => [{ kind: 'plain', start: 0, text }];

export function splitText(text: string): Part[] {
  if (text.length > MAX_FORMATTED_LENGTH) return asWritten(text);
  const runs = splitTrace(text);
  if (!runs) return splitData(text, 0);
  // The first line of a message with a trace may have data of its own.
  const head = runs[0]!.libraryFrames === 0 ? runs[0]!.lines.shift()! : '';
  const parts = splitData(head, 0);
  let start = head.length;
  for (const run of runs.filter(({ lines }) => lines.length > 0)) {
    const runText = run.lines.join('');
    parts.push({ kind: 'trace', start, text: runText, ...run });
    start += runText.length;
  }
  return parts;
}
