// Sends small logs down the engine's fast paths, and records which of them did any work.
import { onTestFinished } from 'vitest';
import { CopiedLines } from '../../electron/engine/core/blocks/copied-lines.ts';
import { LineHeaders } from '../../electron/engine/core/blocks/line-headers.ts';
import { MAPPING_DONE, addon } from '../../electron/engine/io/bytes/addon.ts';
import { thresholds } from '../../electron/engine/io/bytes/thresholds.ts';
import { TASKS } from '../../electron/engine/api/tasks.ts';
import { Pool } from '../../electron/engine/core/pool/pool.ts';
import { startReadAhead } from '../../electron/engine/core/scan/read-ahead-search.ts';
import { FieldPrefilter } from '../../electron/engine/core/scan/field-prefilter.ts';

const LOW_THRESHOLDS = {
  minProgramLines: 1,
  unmappedTailBytes: 0,
  minMappedReadBytes: 1,
  minSkipBytes: 16,
  readAheadChunkBytes: 100,
};

const PATHS_IN_MEMORY = ['matcher', 'level and time skip', 'field prefilter', 'copied lines'];
const MAPPED_PATHS = ['mapping', 'literal skip', 'read-ahead search', 'block run'];
export const FAST_PATHS = [...PATHS_IN_MEMORY, ...MAPPED_PATHS];

/** Those of `paths` that cannot run here are left out: all without the addon, and the mapped ones on Windows. */
export function availableOf(paths) {
  if (!addon()) return [];
  return paths.filter((path) => process.platform !== 'win32' || !MAPPED_PATHS.includes(path));
}

/** Replaces properties until the test ends. */
function override(target, properties) {
  const originals = Object.fromEntries(Object.keys(properties).map((name) => [name, target[name]]));
  Object.assign(target, properties);
  onTestFinished(() => void Object.assign(target, originals));
}

/** A spy would keep the arguments of each of a million calls. */
function afterEachCall(target, name, observe) {
  const original = target[name];
  override(target, {
    [name](...args) {
      const result = original.apply(this, args);
      observe(result, args);
      return result;
    },
  });
}

/** Lowers the thresholds until the test ends. A path is added to the set returned once it has spared JavaScript work. */
export function forceFastPaths() {
  const used = new Set();
  const native = addon();
  override(thresholds, LOW_THRESHOLDS);
  if (!native) return used;
  const { matchHeaders } = native;
  override(native, {
    matchHeaders(...args) {
      let parsedInJavaScript = 0;
      const [callback, skipped] = args.splice(6);
      const countingCallback = (...request) => {
        parsedInJavaScript++;
        return callback(...request);
      };
      const lines = matchHeaders(...args, countingCallback, skipped);
      if (lines > parsedInJavaScript) used.add('matcher');
      return lines;
    },
  });
  afterEachCall(
    LineHeaders.prototype,
    'nextMatching',
    (line, [from]) => line > from && used.add('level and time skip'),
  );
  afterEachCall(FieldPrefilter.prototype, 'proves', (isProven) => isProven && used.add('field prefilter'));
  afterEachCall(CopiedLines.prototype, 'copy', (lines) => lines.isCopied(0) && used.add('copied lines'));
  afterEachCall(native, 'copyFromFile', (result) => result === MAPPING_DONE && used.add('mapping'));
  afterEachCall(native, 'countInBlocks', (blocks) => blocks > 0 && used.add('block run'));
  afterEachCall(native, 'findInFile', (skippedBytes) => {
    if (skippedBytes >= thresholds.minSkipBytes) used.add('literal skip');
    if (skippedBytes > thresholds.readAheadChunkBytes && native.isReadingAhead()) used.add('read-ahead search');
  });
  return used;
}

/** As a command does before it opens a large file. The pool only gives the number of threads, and starts no worker. */
export const readAhead = (path, query) => startReadAhead(path, query, new Pool(TASKS, 1, true));
