// Scores redaction on a file in `samples`, which has one sample a line. `⟦…⟧` marks what must be masked, `§` is a
// made-up secret, and `⏎` a line break. A line without a mark is a look-alike that must stay as it is.
import { readFileSync } from 'node:fs';
import { Redactor } from '../../../shared/redact/redactor.ts';

export function readSamples(name) {
  const lines = readFileSync(new URL(`samples/${name}.txt`, import.meta.url), 'utf8').split('\n');
  let secrets = 0;
  return lines
    .filter((line) => line !== '' && !/^##? /.test(line))
    .map((line) => {
      const parts = line
        .replaceAll('⏎', '\n')
        .replaceAll('§', () => `⟦Madeup${secrets++}x7q⟧`)
        .split(/[⟦⟧]/);
      const marked = [];
      let text = '';
      for (const [index, part] of parts.entries()) {
        if (index % 2 === 1) marked.push({ start: text.length, value: part });
        text += part;
      }
      return { line, text, marked };
    });
}

const PREFIX = '2026-03-01 10:00:00 INFO ';

function maskedRanges(text) {
  const entry = { raw: PREFIX + text, message: text, fields: new Map(), source: 'app.log' };
  const spans = new Redactor(() => '0123456789').maskEntry(entry);
  return spans.map(({ start, end }) => ({ start: start - PREFIX.length, end: end - PREFIX.length }));
}

/** One letter or digit of a marked value that still shows makes a miss. */
function isMissed({ text, marked }) {
  const ranges = maskedRanges(text);
  const shows = (at) => !ranges.some(({ start, end }) => start <= at && at < end);
  return marked.some(({ start, value }) =>
    [...value.matchAll(/[\p{L}\d]/gu)].some(({ index }) => shows(start + index)),
  );
}

export function score(samples) {
  const sensitive = samples.filter(({ marked }) => marked.length > 0);
  const lookAlikes = samples.filter(({ marked }) => marked.length === 0);
  return {
    sensitive: sensitive.length,
    lookAlikes: lookAlikes.length,
    misses: sensitive.filter(isMissed).map(({ line }) => line),
    falseHits: lookAlikes.filter(({ text }) => maskedRanges(text).length > 0).map(({ line }) => line),
  };
}
