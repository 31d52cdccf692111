// Compressed logs, and what a second command gains from the first.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { logOf, NEEDLE } from './logs.mjs';
import { freshHome, kerf, megabytes, peakMegabytes, race, run, under, warm, within } from './measure.mjs';

const SIZE = Number(process.env.KERF_BENCH_MEGABYTES ?? 500);
const EXTENSIONS = { gzip: 'gz', zstd: 'zst', xz: 'xz' };

function compressed(log, tool) {
  const path = `${log.path}.${EXTENSIONS[tool]}`;
  if (!existsSync(path))
    execFileSync('sh', ['-c', `${tool} -3 -c "$0" > "$1.part" && mv "$1.part" "$1"`, log.path, path]);
  return warm({ path }).path;
}

const search = (path) => kerf('slice', path, '-q', `"${NEEDLE}"`, '--count');

function searchFigure(tool, size, most) {
  const path = compressed(logOf('app', size), tool);
  const times = race([search(path), ['rg', '-zc', '--include-zero', NEEDLE, path]], assert.equal, [3, 3]);
  return within(`Search ${size} MB in ${tool}`, times[0], '`rg -z`', times[1], most);
}

function againFigure(work, path, log, most, home = freshHome()) {
  const { first } = JSON.parse(run(kerf('info', log.path, '--json')).stdout);
  const range = ['--around', new Date(Date.parse(first) + 600_000).toISOString(), '--span', '1m'];
  const again = () => run(kerf('slice', path, ...range), home);
  assert.ok(again().stdout);
  const times = race([again, kerf('slice', log.path, ...range, '--assume-sorted')], assert.equal);
  return within(work, times[0], 'binary search in the plain log', times[1], most);
}

function cachedBytes(home) {
  const files = readdirSync(home, { recursive: true }).map((name) => statSync(join(home, name)));
  return files.reduce((sum, stats) => sum + (stats.isFile() ? stats.size : 0), 0);
}

export function compressedFigures() {
  const log = warm(logOf('app', SIZE));
  const gzip = compressed(log, 'gzip');
  const home = freshHome();
  return [
    searchFigure('gzip', SIZE, 0.5),
    searchFigure('zstd', SIZE, 1.5),
    searchFigure('xz', SIZE / 5, 1.5),
    againFigure('The same range of a file again', log.path, log, 1.3),
    againFigure('The same range of a gzip file again', gzip, log, 2, home),
    within('Its checkpoints and index on disk', cachedBytes(home) / 1e6, 'its text', SIZE, 0.02, megabytes),
    under('Peak memory searching it', peakMegabytes(search(gzip)), 300, megabytes),
  ];
}
