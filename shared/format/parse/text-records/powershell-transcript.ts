// PowerShell's transcripts. A row of asterisks opens the header, the footer and, if invocation headers are on, each
// command. Labels are in the system's language, so lines are told by their position.
import { addField, valueOfText } from '../core/field-values.ts';
import { pairIn } from './labelled-lines.ts';
import type { RecordReader } from './record-reader.ts';

export const TRANSCRIPT_RULE = /^\*{22}\s*$/;
const TIME_LINE = /^[^:>]{1,40}: (\d{14})\s*$/;
const TITLE = /^(?!PS\b)[^:>]{0,40}PowerShell[^:>]{0,40}$/;

export const POWERSHELL_TRANSCRIPT: RecordReader = {
  firstCharacters: '*',

  startsRecord(line, neighbour) {
    const below = TRANSCRIPT_RULE.test(line) ? neighbour('below') : '';
    return TIME_LINE.test(below) || TITLE.test(below);
  },

  timestampOf: ([, second = '', third = '']) => (TIME_LINE.exec(second) ?? TIME_LINE.exec(third))?.[1],

  readBody([, second = '', ...rest], fields) {
    const text = rest.filter((line) => !TRANSCRIPT_RULE.test(line));
    if (TIME_LINE.test(second)) return text.join('\n');
    for (const line of rest.slice(1)) {
      if (TRANSCRIPT_RULE.test(line)) break;
      const pair = pairIn(line);
      if (pair?.value) addField(fields, pair.label.replaceAll(' ', '_'), valueOfText(pair.value));
    }
    return [second, ...text].join('\n');
  },
};
