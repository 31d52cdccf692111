import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, renameSync } from 'node:fs';
import { delimiter } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { quoteWord } from '../../../../electron/engine/features/workspace/quote-word.ts';
import { KERF } from '../../../support/command.js';
import { connectEngine, eventually } from '../../../support/engine.js';
import { lines, scratch } from '../../../support/scratch.js';

const at = (second, text) => `2026-03-01 10:00:0${second} INFO ${text}`;
const timeOf = (second) => Date.UTC(2026, 2, 1, 10, 0, second) * 1000;

/** Runs the view's command in a shell, in another folder and zone, and checks that it prints the view's entries. */
async function runCommandOf(box, engine, log, files, spec) {
  const { id: view } = await engine.call('openView', { log, query: '', range: null, ...spec });
  const command = await engine.call('writeCommand', { view, files });
  chmodSync(box.file('bin/kerf', `#!/bin/sh\nexec '${process.execPath}' '${KERF}' "$@"\n`), 0o755);
  const env = { ...process.env, TZ: 'Pacific/Auckland', PATH: box.path('bin') + delimiter + process.env.PATH };
  const { status, stdout, stderr } = spawnSync('sh', ['-c', command.text], {
    cwd: box.path('bin'),
    env,
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
  const { cursor: until } = await engine.call('locate', { view, target: { kind: 'end' } });
  expect(stdout).toBe((await engine.call('copyText', { view, run: { from: [], until } })).text);
  return { ...command, stdout };
}

describe.skipIf(process.platform === 'win32')('in a POSIX shell', () => {
  test('the command gives the same entries, whatever the names, query and overrides hold', async () => {
    const box = scratch();
    const name = `-it's $(touch ran) "a" *.log`;
    const rows = [1, 2, 3, 4, 5].map((second) => at(second, second === 3 ? "it's `x` in 9" : `done in ${second}`));
    const files = { paths: [box.file(name, lines(...rows))] };
    const engine = connectEngine();
    const log = await engine.openLog(...files.paths);
    const wishes = { zone: 'Europe/Berlin', shift: 3_600_500_000, extract: [String.raw`in (?<took>\d+)$`] };
    await engine.call('changeReading', { log, set: 0, wishes });
    const spec = { query: '-"it\'s `x`" took>0', range: { from: timeOf(2) + 500_000, until: timeOf(5) + 500_000 } };
    const { stdout, caveats } = await runCommandOf(box, engine, log, files, spec);
    expect([stdout, caveats]).toEqual([lines(rows[1], rows[3]), []]);
    expect(existsSync(box.path('bin/ran'))).toBe(false);
  });

  test('it leaves out what is excluded or switched off, and groups as the view does', async () => {
    const box = scratch();
    box.file('logs/a.log', lines(at(1, 'id=1 begin'), at(2, 'id=2 begin'), at(4, 'id=1 failed'), at(5, 'id=2 end')));
    box.file('logs/b b.log', lines(at(3, 'id=1 hidden failed')));
    box.file('logs/c.txt', lines(at(3, 'excluded failed')));
    const files = { paths: [box.path('logs'), box.file('d.log', lines(at(3, 'named failed')))], exclude: ['*.txt'] };
    const engine = connectEngine();
    const { id: log, sets } = await engine.call('openLog', files);
    const hidden = sets.flatMap(({ name }, set) => (name.endsWith('a.log') ? [] : [set]));
    const plain = await runCommandOf(box, engine, log, files, { query: 'failed OR nothing', hidden });
    expect(plain.stdout).toBe(lines(at(4, 'id=1 failed')));
    const grouping = { by: ['id'], start: 'begin', end: 'end|^.*1 failed' };
    const grouped = await runCommandOf(box, engine, log, files, { query: 'failed', hidden, grouping });
    expect(grouped.stdout).toBe(lines(at(1, 'id=1 begin'), at(4, 'id=1 failed')));
  });

  test('it names the file that the log was rotated to while it was open', async () => {
    const box = scratch();
    const files = { paths: [box.file('app.log', lines(at(1, 'old')))] };
    const engine = connectEngine();
    const log = await engine.openLog(...files.paths);
    renameSync(box.path('app.log'), box.path('app.log.1'));
    box.file('app.log', lines(at(2, 'new')));
    await eventually(() => expect(engine.state(log).entries).toBe(2));
    expect((await runCommandOf(box, engine, log, files, {})).stdout).toBe(lines(at(1, 'old'), at(2, 'new')));
  });

  test('any word reaches the program as it is, and no control character reaches the terminal', () => {
    const unit = fc.constantFrom(...`'"\\$\`!*?~#;&|<>(){}[] =-a\n\t\x1b\x03é`);
    const words = fc.sample(fc.string({ unit }), { seed: 3, numRuns: 300 });
    const line = `printf '%s\\0' ${words.map((word) => quoteWord(word, 'posix')).join(' ')}`;
    expect(line).not.toMatch(/[\t\x1b\x03]/);
    expect(spawnSync('sh', ['-c', line], { encoding: 'utf8' }).stdout).toBe(`${words.join('\0')}\0`);
  });
});

test('quoting for PowerShell doubles every kind of single quote', () => {
  const words = ['--since', 'C:\\logs\\app.log', "it's ‘$x’", 'a,b', '2026'];
  expect(words.map((word) => quoteWord(word, 'powershell')).join(' ')).toBe(
    "--since C:\\logs\\app.log 'it''s ‘‘$x’’' 'a,b' '2026'",
  );
});

test('what one command cannot say is named', async () => {
  const box = scratch();
  const paths = ['a.log', 'b.log'].map((name) => box.file(name, lines(at(1, 'one'))));
  const engine = connectEngine();
  const log = await engine.openLog(...paths);
  await engine.call('changeReading', { log, set: 1, wishes: { zone: 'Asia/Kathmandu' } });
  const wishes = { form: 'csv', bom: true, redact: true, context: 2, out: 'x.csv' };
  const { text, caveats } = await engine.call('writeCommand', {
    view: await engine.openView(log),
    files: { paths },
    ...wishes,
  });
  expect(text).toMatch(/b\.log'? --context 2 --redact -o csv --bom --out x\.csv$/);
  expect(caveats).toEqual([expect.stringContaining('every match'), expect.stringContaining('differ in --tz')]);
});
