import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkParams } from '../../../electron/engine/api/window/check-params.ts';
import { handlersFor } from '../../../electron/engine/api/window/handlers.ts';
import { connectEngine } from '../../support/engine.js';
import { scratch } from '../../support/scratch.js';

const [log, view] = [1, 2];
const position = { source: 0, offset: 10 };
const run = { from: [], until: [10, 0] };
const files = { paths: ['a.log'], include: ['*.log'], exclude: ['*.gz'] };
const filter = { query: 'a', range: { from: 1, until: 2 }, grouping: { by: ['id'], start: 'a', end: 'b' } };
const alert = { log, query: 'a', hidden: [0], when: { kind: 'count', count: 2, within: 1000 }, cooldown: 0 };
const rules = [{ ...alert, files }];
const highlight = { query: 'a', colour: 'teal' };
const output = { form: 'csv', bom: true, redact: false };
const columns = [{ id: 'time', visible: true, width: 80.5 }];
const tab = { name: 'a', files, commands: [], hasStreams: false, view: filter, hidden: [], columns, follows: false };

const VALID = {
  openLog: { ...files, commands: ['date'] },
  closeLog: { log },
  changeReading: { log, set: 0, wishes: { zone: 'UTC', year: 2020, dayOrder: 'day-first', extract: ['a'] } },
  fetchRemote: { log, whole: true },
  controlStream: { log, set: 0, action: 'stop' },
  openView: { log, near: [5], hidden: [1], ...filter },
  closeView: { view },
  readRows: { view, from: [1, 'key'], direction: 'forward', count: 5, highlight: 'a', rules: [highlight] },
  locate: { view, target: { kind: 'line', line: 3, source: 0 }, confirm: true },
  fractionAt: { view, cursor: [] },
  markMatches: { view, matches: 3, byEntries: true },
  markPositions: { view, positions: [position], byEntries: false },
  countEntries: { view, ...run },
  findEntry: { view, query: 'a', from: [], direction: 'backward' },
  countTimeline: { view, span: { from: 1, until: 2 }, mostBuckets: 10.5, zoneOffset: 0 },
  countSeries: { view: 1, grid: { from: 0, step: 1000, count: 5 }, of: 'took', by: 'route' },
  readSorted: { view: 1, sort: { field: 'took', descending: true }, from: 0, count: 9, snapshot: 0 },
  countFields: { view, fields: ['a'] },
  showContext: { view, position, count: 3 },
  hideContext: { view },
  countLevels: { view: 1 },
  countMatches: { log: 1, query: 'a', range: null, bookmarked: true },
  writeReport: { view: 1, format: 'markdown', redact: true, zone: 'UTC' },
  saveReport: { view: 1, format: 'html', zone: 'UTC', path: 'a.html' },
  checkQuery: { view },
  previewExtraction: { log, expression: 'a', first: position },
  changeExtraction: { log, extract: ['a'] },
  readEntry: { log, position, view },
  readTime: { log, text: '10:00', reference: 5, zone: 'UTC' },
  listCompletions: { log, field: 'a', typed: '' },
  listPatterns: { log, ...filter, order: 'most', limit: 5 },
  findChanges: { log, ...filter },
  compareLogs: { log: 1, query: 'a', range: null, against: [{ paths: ['good.log'] }] },
  copyText: { view, run },
  saveSlice: { view, run, path: 'out', ...output },
  listSqlColumns: { view },
  runSql: { view, sql: 'FROM log' },
  readSqlRows: { result: 1, from: 0, count: 100 },
  saveSqlResult: { result: 1, path: 'result.csv', format: 'csv' },
  closeSqlResult: { result: 1 },
  previewRedaction: { view, run },
  readRedactionRules: null,
  saveRedactionRules: { text: '' },
  startAlert: alert,
  testAlert: alert,
  stopAlert: { alert: 3 },
  draftRules: { rules },
  saveRules: { rules, path: 'out' },
  listFormats: null,
  draftFormat: { log, source: 0 },
  previewFormat: { log, source: 0, text: '', zone: 'UTC', year: 2020 },
  saveFormat: { log, source: 0, draft: { text: '', file: 'a.yaml' } },
  listFolder: { path: '.' },
  watchPrompts: null,
  answerPrompt: { prompt: 'id', answer: 'yes' },
  writeSampleLog: null,
  readSettings: null,
  changeSettings: { theme: 'dark', wrap: true, displayZone: 'UTC', queryHistory: ['a'] },
  syslogFolder: null,
  startListening: { dir: 'store', udp: '0', keep: '1d', maxConnections: 5 },
  startSending: { view, run, urls: ['tcp://127.0.0.1:1'], rfc: '3164', follow: false, host: 'a' },
  awaitSyslogJob: { job: 1, revision: 0 },
  stopSyslogJob: { job: 1 },
  readWorkspace: null,
  changeWorkspace: { kind: 'putHighlight', highlight },
  takeStoreWarnings: null,
  listBookmarks: { log },
  addBookmark: { log, position, note: '' },
  changeBookmark: { id: 'a', note: '' },
  removeBookmark: { id: 'a' },
  readLayouts: null,
  storeLayout: { format: 'json', fields: ['a'], columns: [{ id: 'field:a', pinned: true, order: 0 }] },
  readTabs: null,
  storeTab: { log, tab: { ...tab, top: -3.5 }, position, active: true },
  storeTabClosed: { files, commands: [] },
  findAnchor: { log, anchor: { set: 'a', offset: 0, time: 1, modified: 1.5, head: 'AAAA', before: '' } },
  writeCommand: { view, files, context: 2, out: 'out', ...output },
};

const isCursor = (key, value) => ['from', 'until', 'near', 'cursor'].includes(key) && Array.isArray(value);

/** Every value within the parameters, and they themselves, as `[path, value]`. A cursor is a single value. */
function valuesIn(value, path = []) {
  const isLeaf = typeof value !== 'object' || value === null || isCursor(path.at(-1), value);
  const inner = isLeaf ? [] : Object.entries(value).flatMap(([key, item]) => valuesIn(item, [...path, key]));
  return [[path, value], ...inner];
}

function replaced(value, [key, ...path], replacement) {
  if (key === undefined) return replacement;
  return Object.assign(structuredClone(value), { [key]: replaced(value[key], path, replacement) });
}

const typeOf = (value) => (Array.isArray(value) ? 'array' : typeof value);
const ofAnotherType = (value) =>
  fc
    .oneof(fc.string(), fc.double(), fc.boolean(), fc.array(fc.integer()), fc.record({ a: fc.integer() }))
    .filter((other) => typeOf(other) !== typeOf(value));

test('valid parameters of every method pass unchanged', () => {
  expect(Object.keys(VALID).sort()).toEqual(Object.keys(handlersFor(null)).sort());
  for (const [method, params] of Object.entries(VALID)) expect(checkParams(method, params)).toEqual(params);
});

test('a value of the wrong type, anywhere in any call, is a usage error that names it', async () => {
  scratch();
  const { call } = connectEngine();
  for (const [method, params] of Object.entries(VALID)) {
    for (const [path, value] of valuesIn(params)) {
      const subject = path.length > 0 ? `the parameter "${path.join('.')}"` : 'the parameters';
      const property = fc.asyncProperty(ofAnotherType(value), async (malformed) => {
        await expect(call(method, replaced(params, path, malformed))).rejects.toMatchObject({
          kind: 'usage',
          message: expect.stringContaining(`In a call to ${method}, ${subject} must be `),
        });
      });
      await fc.assert(property, { seed: 14 + path.join().length, numRuns: 4 });
    }
  }
  expect((await call('readSettings', null)).theme).toBe('system');
});

test.each([
  ['readRows', { view: undefined }, '"view" must be a number'],
  ['readRows', { count: -1 }, '"count" must be at least 0'],
  ['readRows', { count: 1.5 }, '"count" must be an integer'],
  ['readRows', { direction: 'up' }, '"direction" must be one of forward, backward'],
  ['readRows', { from: [0.5] }, '"from" must be a cursor from the engine, or [] for the top'],
  ['locate', { target: { kind: 'line', line: 0 } }, '"target.line" must be at least 1'],
  ['locate', { target: { kind: 'top' } }, '"target.kind" must be one of start, end, fraction, time, line, position'],
  ['countTimeline', { mostBuckets: 2001 }, '"mostBuckets" must be at most 2000'],
  ['countTimeline', { span: { from: 2, until: 2 } }, '"span" must be a span that ends after it begins'],
  ['saveSlice', { form: 'xml' }, '"form" must be one of raw, jsonl, csv, sqlite'],
])('%s with %j says what was expected', (method, change, expected) => {
  expect(() => checkParams(method, { ...VALID[method], ...change })).toThrow(expected);
});

test('unknown keys are dropped, and null stands for a missing optional value', () => {
  const checked = checkParams('openView', { log, query: '', near: null, among: 1 });
  expect(checked).toEqual({ log, query: '', range: null });
});
