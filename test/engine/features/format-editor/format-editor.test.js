import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { UTF8 } from '../../../../electron/engine/io/bytes/codecs.ts';
import { BUILT_IN_FORMATS } from '../../../../shared/format/builtin/index.ts';
import { linesOfText } from '../../../../shared/format/user/check-samples.ts';
import { groupNamesIn } from '../../../../shared/regex/bounded-expression.ts';
import { isStructured } from '../../../../shared/format/definition/parse-settings.ts';
import { narrowFormat } from '../../../../shared/format/user/narrow-format.ts';
import { readFormatFile } from '../../../../shared/format/user/read-format-file.ts';
import { writeFormatFile } from '../../../../shared/format/user/write-format-file.ts';
import { checkSamples } from '../../../support/check-samples.js';
import { connectEngine } from '../../../support/engine.js';
import { lines, scratch } from '../../../support/scratch.js';
import { sampled } from '../../../support/soak.js';

const LOG = lines('2026-03-01 10:00:00 | 12 | slow', '  detail', 'stray', '2026-13-01 10:00:01 | 3 | odd month');
const TEXT = String.raw`version: 1
name: shop # mine
pattern: '^(?<time>\S+ \S+) \| (?<took>\d+) \| (?<message>.*)'
`;

async function openLog(content = LOG) {
  const box = scratch();
  const engine = connectEngine();
  const log = await engine.openLog(box.file('shop.log', content));
  return { box, call: (method, params) => engine.call(method, { log, source: 0, ...params }) };
}

test('a built-in format written as a file still passes its samples', () => {
  for (const builtIn of sampled(BUILT_IN_FORMATS).filter((format) => !isStructured(format))) {
    const { format, errors } = readFormatFile(writeFormatFile(builtIn, 'copy'), 'copy.yaml', UTF8);
    expect(errors, builtIn.name).toEqual([]);
    expect(checkSamples({ ...format, samples: builtIn.samples }, UTF8), builtIn.name).toEqual([]);
  }
});

test('narrowed to its first sample, a built-in format is a valid file that passes that sample', () => {
  for (const builtIn of sampled(BUILT_IN_FORMATS).filter(
    (format) => format.syntax === 'pattern' && !isStructured(format),
  )) {
    const samples = builtIn.samples.slice(0, 1);
    const narrow = narrowFormat(builtIn, linesOfText(samples[0].text, UTF8), UTF8);
    const { format, errors } = readFormatFile(writeFormatFile(narrow, 'copy'), 'copy.yaml', UTF8);
    expect(errors, builtIn.name).toEqual([]);
    expect(checkSamples({ ...format, samples }, UTF8), builtIn.name).toEqual([]);
  }
});

test('a draft leaves out what the log does not need', async () => {
  const { call } = await openLog(lines('2026-03-01 10:00:00 WARN a', '2026-03-01 10:00:01 INFO b'));
  const { text } = await call('draftFormat');
  expect(readFormatFile(text, 'draft', UTF8).format.pattern.flatMap(groupNamesIn)).toEqual([
    'time',
    'level',
    'message',
  ]);
});

test('the preview says what becomes of each line', async () => {
  const { call } = await openLog();
  const preview = await call('previewFormat', { text: TEXT, zone: 'Asia/Tokyo' });
  expect(preview.lines.map(({ kind }) => kind)).toEqual(['entry', 'continuation', 'unmatched', 'untimed']);
  const time = Date.parse('2026-03-01T01:00:00Z') * 1000;
  expect(preview.lines[0].entry).toEqual({ time, level: null, message: 'slow', fields: [['took', 12]] });
  const mistaken = await call('previewFormat', { text: TEXT.replace('.*)', '.*') });
  expect(mistaken).toMatchObject({ lines: null, mistakes: [{ line: 3 }] });
});

test('saving adds a sample, keeps comments, and overwrites only the file being edited', async () => {
  const { box, call } = await openLog();
  const { file } = await call('saveFormat', { draft: { text: TEXT, file: null } });
  expect(file).toBe(box.path('.kerf/formats/shop.yaml'));
  const saved = readFileSync(file, 'utf8');
  expect(saved).toContain('# mine');
  expect(readFormatFile(saved, file, UTF8)).toMatchObject({
    errors: [],
    format: { samples: [{ text: '2026-03-01 10:00:00 | 12 | slow', expect: { took: 12, message: 'slow' } }] },
  });

  await expect(call('saveFormat', { draft: { text: TEXT, file: null } })).rejects.toThrow(/already a format named/);
  await call('saveFormat', { draft: { text: saved.replace('# mine', '# edited'), file } });
  expect(readFileSync(file, 'utf8')).toBe(saved.replace('# mine', '# edited'));
});

test('a format that reads nothing is not saved', async () => {
  const { box, call } = await openLog('nothing of the kind\n');
  await expect(call('saveFormat', { draft: { text: TEXT, file: null } })).rejects.toThrow(/reads no sampled line/);
  expect(existsSync(box.path('.kerf/formats/shop.yaml'))).toBe(false);
});

const docker = (text) => JSON.stringify({ log: `${text}\n`, stream: 'stdout', time: '2026-03-01T10:00:00.000000001Z' });

test.each([
  [
    'an inferred layout',
    lines('web1 25.03.2026 10h00m01 WARN a', 'web2 25.03.2026 10h00m02 INFO b').replace(/h(..)m/g, ':$1:'),
  ],
  ['JSON', lines('{"ts":1772359200,"level":"warn","msg":"a"}', '{"ts":1772359201,"level":"info","msg":"b"}')],
  ['Docker lines', lines(docker('2026-03-01 10:00:00 WARN a'), docker('2026-03-01 10:00:01 INFO b'))],
])('the draft for %s reads the log as it is read now, and can be saved', async (_, content) => {
  const { call } = await openLog(content);
  const draft = await call('draftFormat');
  const preview = await call('previewFormat', { text: draft.text });
  expect(preview.lines.map(({ entry }) => [entry.level, entry.message])).toEqual([
    ['warn', 'a'],
    ['info', 'b'],
  ]);
  expect(await call('saveFormat', { draft })).toMatchObject({ name: 'shop' });
});
