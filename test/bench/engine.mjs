// Whole `kerf` processes beside their peers.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, rmSync, truncateSync, writeFileSync, appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FOLDER, NEEDLE, USERS_FORMAT, logOf } from './logs.mjs';
import {
  dropFromPageCache,
  faster,
  freshHome,
  kerf,
  megabytes,
  peakMegabytes,
  race,
  run,
  under,
  warm,
  within,
} from './measure.mjs';

const info = (log, ...options) => kerf('info', log.path, '--json', ...options);
const hasEntries = (log) => (output) => assert.equal(JSON.parse(output).entries, log.entries);
const count = (log, query) => kerf('slice', log.path, '-q', query, '--count');
const jump = (log, path = log.path) => kerf('slice', path, '--since', log.middle, '--assume-sorted', '--head', '1');
/** Without `--assume-sorted`, a jump also looks for entries that are out of order. */
const defaultJump = (log) => kerf('slice', log.path, '--since', log.middle, '--head', '1');
const landsInMiddle = (log) => (output) =>
  assert.ok(output.startsWith(log.middle.slice(0, 16).replace('T', ' ')), output);

function index(kind, size, title) {
  const log = warm(logOf(kind, size));
  const [ours, theirs] = race([info(log), ['lnav', '-n', '-q', '-c', ':goto 0', log.path]], hasEntries(log), [5, 3]);
  return faster(`Index ${title}`, ours, 'lnav', theirs, 12);
}

function search(title, log, query, pattern, most) {
  const [ours, theirs] = race([count(log, query), ['rg', '-c', pattern, log.path]], (a, b) => assert.equal(a, b));
  return within(title, ours, '`rg -c`', theirs, most);
}

/** Linux caches a file in pieces as large as the reads or writes that brought it in, and maps large ones far faster. */
function searches() {
  const log = logOf('app', 2000);
  const fresh = { path: join(FOLDER, 'fresh.log') };
  execFileSync('dd', [`if=${log.path}`, `of=${fresh.path}`, 'bs=64k', 'conv=fdatasync', 'status=none']);
  dropFromPageCache(log.path);
  warm(log);
  const rows = [
    search('Search for text, any case, in 2 GB just written', fresh, `"${NEEDLE}"`, NEEDLE, 1.2),
    search('The same in 2 GB cached by reading it', log, `"${NEEDLE}"`, NEEDLE, 1.2),
    search('Search by regular expression in that', log, '/replica 7[0-3]\\b/', 'replica 7[0-3]\\b', 1),
  ];
  rmSync(fresh.path);
  return rows;
}

function otherFormats() {
  const format = join(FOLDER, 'piped.yaml');
  const [app, inferred, users] = ['app', 'inferred', 'users'].map((kind) => warm(logOf(kind, 1000)));
  writeFileSync(format, USERS_FORMAT);
  const times = race([info(app), info(inferred), info(users, '--format', format)], (...outputs) => {
    [app, inferred, users].forEach((log, which) => hasEntries(log)(outputs[which]));
    assert.deepEqual(
      outputs.map((output) => JSON.parse(output).format),
      ['iso', 'inferred', 'piped'],
    );
  });
  return [
    within('Index 1 GB in an inferred layout', times[1], 'built-in', times[0], 2),
    within("Index 1 GB in a user's format", times[2], 'built-in', times[0], 2),
  ];
}

function mixedFormats() {
  return ['app+json', 'json+access', 'app+access'].map((kind) => {
    const logs = [kind, ...kind.split('+')].map((each) => warm(logOf(each, 1000)));
    const check = (...outputs) => logs.forEach((log, which) => hasEntries(log)(outputs[which]));
    const [mixed, first, second] = race(
      logs.map((log) => info(log)),
      check,
    );
    return within(`Index 1 GB in two formats (${kind})`, mixed, 'the mean of each alone', (first + second) / 2, 2);
  });
}

function fieldFilter() {
  const log = warm(logOf('json', 1000));
  const jq = ['jq', '-c', 'select(.team == "payments" and .took > 1500) | 1', log.path];
  const check = (ours, theirs) =>
    assert.deepEqual([Number(ours), theirs.length / 2], [log.slowPayments, log.slowPayments]);
  const [ours, theirs] = race([count(log, 'team=payments took>1500'), jq], check, [5, 1]);
  return faster('Filter 1 GB of JSON by two fields', ours, 'jq', theirs, 50);
}

function seeks() {
  const [large, small] = [warm(logOf('app', 2000)), logOf('app', 2)];
  const parts = Array.from({ length: 100 }, (_, n) =>
    warm(logOf('app', 20, { name: `merged/host-${n}.log`, seed: n + 1 })),
  );
  const jumps = [jump(large), defaultJump(large), jump(small), jump(parts[0], join(FOLDER, 'merged'))];
  const check = (...outputs) =>
    [large, large, small, parts[0]].forEach((log, which) => landsInMiddle(log)(outputs[which]));
  const commands = [...jumps, [process.execPath, '-e', '0']];
  const [inLarge, byDefault, inSmall, inMerged, node] = race(
    commands,
    check,
    commands.map(() => 15),
  );
  return [
    within('Jump in 2 GB with `--assume-sorted`', inLarge, 'in 2 MB', inSmall, 1.2),
    within('Jump in 2 GB by default', byDefault, 'with `--assume-sorted`', inLarge),
    within('Jump in 100 merged files of 20 MB', inMerged, 'in one of 2 GB', inLarge, 5),
    within('A small command (the jump in 2 MB)', inSmall, '`node -e 0`', node, 2),
  ];
}

function memory() {
  const [large, small] = [2000, 200].map((size) => peakMegabytes(count(warm(logOf('app', size)), 'level=info')));
  return [within('Peak memory filtering 2 GB', large, '200 MB', small, 1.25, megabytes)];
}

/** Engine time is what is left after the time of the same command on a few lines. */
function cachedIndex() {
  const [log, tiny] = [warm(logOf('app', 2000)), logOf('app', 0.01)];
  const home = freshHome();
  run(info(log), home);
  const [first, again, start] = race(
    [info(log), () => run(info(log), home), info(tiny)],
    (a, b) => [a, b].forEach(hasEntries(log)),
    [5, 15, 15],
  );

  const [grown, more] = [{ path: join(FOLDER, 'grown.log') }, logOf('app', 20)];
  copyFileSync(log.path, grown.path);
  const growing = () => {
    const own = freshHome();
    truncateSync(grown.path, log.bytes);
    run(info(grown), own);
    appendFileSync(grown.path, readFileSync(more.path));
    return run(info(grown), own);
  };
  const [afterGrowth] = race([growing], hasEntries({ entries: log.entries + more.entries }), [3]);
  rmSync(grown.path);
  return [
    within('Reopen 2 GB (engine time)', again - start, 'first index', first - start, 0.1),
    within('Reopen it grown by 20 MB (engine time)', afterGrowth - start, 'first index', first - start),
  ];
}

function coldCache() {
  const log = logOf('app', 2000);
  const cold = (command) => () => (dropFromPageCache(log.path), run(command));
  const check = (indexed, _lines, landed) => (hasEntries(log)(indexed), landsInMiddle(log)(landed));
  const [indexing, reading, jumping] = race([info(log), ['wc', '-l', log.path], jump(log)].map(cold), check, [3, 3, 3]);
  return [
    within('Index 2 GB, cold page cache', indexing, '`wc -l`', reading),
    within('Jump in 2 GB, cold page cache', jumping, '`wc -l`', reading),
  ];
}

function statistics() {
  const [log, distinct] = [warm(logOf('access', 1000)), warm(logOf('distinct', 1000))];
  const lnav = [
    'lnav',
    '-n',
    '-c',
    ';SELECT c_ip, count(*) AS n FROM access_log GROUP BY c_ip',
    '-c',
    ':write-json-to -',
    log.path,
  ];
  function check(ours, theirs) {
    const counts = (rows, value, number) =>
      Object.fromEntries(JSON.parse(rows).map((row) => [row[value], row[number]]));
    assert.deepEqual(counts(ours, 'value', 'count'), counts(theirs, 'c_ip', 'n'));
  }
  const [ours, theirs] = race([kerf('stats', log.path, '--by', 'client', '--json'), lnav], check, [5, 1]);
  return [
    faster('Count 1 GB of access log by client', ours, "lnav's GROUP BY", theirs, 10),
    under(
      'Peak memory counting 9 million distinct paths',
      peakMegabytes(kerf('stats', distinct.path, '--by', 'path')),
      400,
      megabytes,
    ),
  ];
}

function sorting() {
  const log = warm(logOf('json', 500));
  const top = kerf('slice', log.path, '--sort', 'took', '--desc', '--head', '100');
  const figures = kerf('stats', log.path, '--by', 'level', '--of', 'took', '--json');
  function check(entries, rows) {
    const tooks = entries
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line).took);
    assert.deepEqual([tooks.length, tooks[0]], [100, Math.max(...JSON.parse(rows).map(({ max }) => max))]);
  }
  const [ours, theirs] = race([top, figures], check);
  const whole = kerf('slice', log.path, '--sort', 'took', '--tail', '1');
  return [
    within('The top 100 of 500 MB by a field', ours, '`stats --of` it', theirs, 1),
    under('Peak memory finding them', peakMegabytes(top), 400, megabytes),
    under('Peak memory sorting all of it', peakMegabytes(whole), 400, megabytes),
  ];
}

function patterns() {
  const [log, distinct] = [warm(logOf('app', 1000)), warm(logOf('distinct', 1000))];
  const check = (output) =>
    assert.equal(
      JSON.parse(output).reduce((sum, row) => sum + row.count, 0),
      log.entries,
    );
  const [ours, indexing] = race([kerf('patterns', log.path, '--json'), info(log)], check, [3, 3]);
  const peak = Math.max(...[log, distinct].map(({ path }) => peakMegabytes(kerf('patterns', path))));
  return [
    within('Patterns of 1 GB', ours, 'its index', indexing, 10),
    under('Peak memory finding patterns', peak, 400, megabytes),
  ];
}

function comparison() {
  const [bad, good] = [warm(logOf('app', 500)), warm(logOf('app', 500, { name: 'app-500-other.log', seed: 2 }))];
  function patternsOfBoth() {
    const runs = [bad, good].map(({ path }) => run(kerf('patterns', path, '--json')));
    return { seconds: runs[0].seconds + runs[1].seconds };
  }
  function check(output) {
    const { inside, outside, changes } = JSON.parse(output);
    // The rare line is written by only a few loggers, which do differ from one seed to another.
    const others = changes.filter(({ kind, value }) => kind !== 'changed' || !value.startsWith(NEEDLE));
    assert.deepEqual([inside.entries, outside.entries, others], [bad.entries, good.entries, []]);
  }
  const command = kerf('changes', bad.path, '--against', good.path, '--json');
  const [ours, theirs] = race([command, patternsOfBoth], check, [3, 3]);
  return [
    within('Compare two logs of 500 MB', ours, 'the patterns of both', theirs, 1.2),
    under('Peak memory comparing them', peakMegabytes(command), 400, megabytes),
  ];
}

export const ENGINE = {
  index: () => [
    index('app', 2000, '2 GB of application log'),
    index('access', 1000, '1 GB of access log'),
    index('syslog', 1000, '1 GB of syslog'),
  ],
  formats: otherFormats,
  mixed: mixedFormats,
  search: searches,
  field: fieldFilter,
  seek: seeks,
  memory,
  cache: cachedIndex,
  cold: coldCache,
  stats: statistics,
  sort: sorting,
  patterns,
  compare: comparison,
};
