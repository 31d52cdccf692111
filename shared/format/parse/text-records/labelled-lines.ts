// Records of `Label: value` lines from any writer, such as Windows events exported as text.
import { NO_LEVEL } from '../../../entry/level.ts';
import type { Codec } from '../../../text/codec.ts';
import type { KeyedFormat, TextRecord } from '../../definition/format.ts';
import { addField, valueOfText } from '../core/field-values.ts';
import { compileLevelRule } from '../core/level-rule.ts';
import type { RecordReader } from './record-reader.ts';

const LABELLED =
  /^[\s#*]{0,8}([A-Za-z][\w.@()/-]{0,30}(?: [A-Za-z][\w.()/-]{0,20}){0,3})[ \t.]{0,40}(?::(?=\s|$)|\s=(?=\s)|=(?!.* \w+=))/;

export function pairIn(line: string): { label: string; value: string } | null {
  const found = LABELLED.exec(line);
  return (
    found && {
      label: found[1]!,
      value: line
        .slice(found[0].length)
        .trim()
        .replace(/^"(.*)"$/, '$1'),
    }
  );
}

/** What stays the same in a line from one record to the next: its label, or its text apart from numbers and ids. */
export const shapeOf = (line: string): string =>
  (pairIn(line)?.label ?? line.slice(0, 100).trim()).replace(/[\da-f-]*\d[\da-f-]*/gi, '0');

export const withoutDecoration = (line: string): string => line.replace(/^\W+/, '');

export function labelledLinesReader(
  format: KeyedFormat,
  { opening, timeLine }: TextRecord,
  codec: Codec,
): RecordReader {
  const { keys } = format;
  const readLevel = compileLevelRule(format.level ?? {}, codec);
  function valueOf(record: Iterable<string>, labels: (string | undefined)[]): string | undefined {
    for (const line of record) {
      const pair = pairIn(line);
      if (pair && labels.includes(pair.label)) return pair.value;
    }
    return undefined;
  }

  return {
    startsRecord: (line) => shapeOf(line) === opening,

    timestampOf(record) {
      if (timeLine !== undefined) return withoutDecoration([...record][timeLine] ?? '');
      if (keys.date === undefined) return valueOf(record, keys.time);
      const lines = [...record];
      return `${valueOf(lines, [keys.date])} ${valueOf(lines, keys.time)}`;
    },

    levelOf(record) {
      const bytes = codec.encode(valueOf(record, keys.level) ?? '');
      return bytes.length > 0 ? readLevel(bytes, 0, bytes.length) : NO_LEVEL;
    },

    /** The message runs from its label to the end of the record, since it may hold labelled lines of its own. */
    readBody(record, fields) {
      const pairs = record.map(pairIn);
      const at = pairs.findIndex((pair) => pair !== null && keys.message.includes(pair.label));
      for (const [index, pair] of pairs.entries()) {
        if (pair?.value && index !== at && !keys.time.includes(pair.label))
          addField(fields, pair.label.replaceAll(' ', '_'), valueOfText(pair.value));
      }
      if (at >= 0) return [pairs[at]!.value, ...record.slice(at + 1)].join('\n').trimStart();
      return record.slice(/\w/.test(record[0]!) ? 0 : 1).join('\n');
    },
  };
}
