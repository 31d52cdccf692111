// Windows' setupapi.dev.log and its relatives. A section opens with its title, and has its time on the next line.
import { NO_LEVEL, codeOfLevel } from '../../../entry/level.ts';
import type { RecordReader } from './record-reader.ts';

const TITLE = /^>>> +\[(.*)\]\s*$/;
const BOOT = /^\[Boot Session: \d/;
const TIMESTAMP = /\d{4}\/\d\d\/\d\d \d\d:\d\d:\d\d(?:\.\d+)?/;
const EXIT = /^<<< +\[Exit status(?:: *(.*)|\((.*)\))\]/i;
const SUCCESS = /^(?:SUCCESS|0x0+$)/;

function statusIn(line: string): string | undefined {
  const [, words, code] = EXIT.exec(line) ?? [];
  return words ?? code;
}

export const SETUP_SECTION: RecordReader = {
  firstCharacters: '>[',

  startsRecord: (line) => TITLE.test(line) || BOOT.test(line),

  timestampOf([first = '', second = '']) {
    return TIMESTAMP.exec(BOOT.test(first) ? first : second)?.[0];
  },

  /** `!!!` marks an error and `!` a warning. A section that succeeds in spite of errors is a warning. */
  levelOf(record) {
    let marks = '';
    for (const line of record) {
      if (line.startsWith('!!!')) marks = '!!!';
      else if (line.startsWith('!')) marks ||= '!';
      const status = statusIn(line);
      if (status !== undefined) return codeOfLevel(SUCCESS.test(status) ? (marks ? 'warn' : 'info') : 'error');
    }
    return marks ? codeOfLevel(marks === '!' ? 'warn' : 'error') : NO_LEVEL;
  },

  readBody([first = '', ...rest], fields) {
    const title = TITLE.exec(first)?.[1];
    if (title === undefined) return [first, ...rest].join('\n');
    const [section = '', ...instance] = title.split(' - ');
    fields.set('section', section);
    if (instance.length > 0) fields.set('instance', instance.join(' - '));
    const status = rest.map(statusIn).find((found) => found !== undefined);
    if (status !== undefined) fields.set('status', status);
    return [title, ...rest].join('\n');
  },
};
