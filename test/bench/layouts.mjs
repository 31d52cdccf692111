// Colours, wrappers, pairs and columns beside plain lines.
import assert from 'node:assert/strict';
import { NEEDLE, logOf } from './logs.mjs';
import { kerf, race, warm, within } from './measure.mjs';

const MEGABYTES = Number(process.env.KERF_BENCH_MEGABYTES ?? 500);
const TITLES = { colour: 'coloured lines', logfmt: 'logfmt', cri: 'CRI', docker: 'Docker', csv: 'CSV' };

const logFor = (kind) => warm(logOf(kind, MEGABYTES));
const count = (log, query) => kerf('slice', log.path, '-q', query, '--count');
const sizeOf = (kind) => `${MEGABYTES} MB of ${TITLES[kind]}`;

function index(kind) {
  const logs = [kind, 'app'].map(logFor);
  const [ours, plain] = race(
    logs.map((log) => kerf('info', log.path, '--json')),
    (output) => assert.equal(JSON.parse(output).entries, logs[0].entries),
  );
  return within(`Index ${sizeOf(kind)}`, ours, 'plain lines', plain, 2.5);
}

function filter(kind) {
  const logs = [kind, 'json'].map(logFor);
  const [ours, json] = race(
    logs.map((log) => count(log, 'team=payments took>1500')),
    (output) => assert.equal(Number(output), logs[0].slowPayments),
  );
  return within(`Filter ${sizeOf(kind)} by two fields`, ours, 'JSON', json, 2);
}

function search(kind) {
  const log = logFor(kind);
  const [ours, theirs] = race([count(log, `"${NEEDLE}"`), ['rg', '-ci', NEEDLE, log.path]], (a, b) =>
    assert.equal(a, b),
  );
  return within(`Search for text in ${sizeOf(kind)}`, ours, '`rg -ci`', theirs, 1);
}

export const layoutFigures = () => [
  ...Object.keys(TITLES).map(index),
  ...['logfmt', 'cri', 'csv'].map(filter),
  ...['docker', 'colour', 'csv'].map(search),
];
