// What the product has, the manual names.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder } from '../../build/freshness.mjs';
import { ROOT } from '../../build/project.mjs';
import { buildProgram } from '../../electron/cli/program.ts';
import { COMMANDS } from '../../shared/api/commands.ts';
import { codeIn, page, rowsOf, textOf } from './pages.js';

const program = buildProgram();
const help = program.createHelp();

const ENGINE_CODE = filesUnder(join(ROOT, 'electron'))
  .filter((path) => path.endsWith('.ts'))
  .map((path) => readFileSync(path, 'utf8'))
  .join('\n');

const sorted = (items) => [...new Set(items)].sort();

const foldersIn = (path) =>
  readdirSync(join(ROOT, path), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name);

test('command-line.md lists exactly the commands of --help', () => {
  const listed = rowsOf('reference/command-line', 'Command').flatMap(
    ([usage]) => textOf(usage).match(/(?<=^kerf )\w+/) ?? [],
  );
  expect(sorted(listed)).toEqual(sorted(help.visibleCommands(program).map((command) => command.name())));
});

test('command-line.md names exactly the options of --help', () => {
  const options = [program, ...program.commands].flatMap((command) => help.visibleOptions(command));
  const named = codeIn(page('reference/command-line').tree).flatMap(
    (text) => text.match(/(?<![\w-])--?[a-zA-Z][\w-]*/g) ?? [],
  );
  expect(sorted(named)).toEqual(sorted(options.flatMap(({ short, long }) => (short ? [short, long] : [long]))));
});

test('every environment variable that Kerf reads is named', () => {
  // Kerf sets the first two for a program of its own. The last is for tests.
  const internal = ['KERF_ALERT_TITLE', 'KERF_ALERT_BODY', 'ELECTRON_RUN_AS_NODE', 'KERF_HOLD_INDEX'];
  const read = sorted(ENGINE_CODE.match(/\bKERF_[A-Z_]+|(?<=\benv\.)[A-Z_]+\b/g));
  expect(read).toContain('KERF_HOME');
  expect(
    read.filter((name) => !internal.includes(name) && !page('reference/command-line').text.includes(name)),
  ).toEqual([]);
});

test('keys.md lists exactly the keys of the window', () => {
  const bound = Object.values(COMMANDS)
    .filter(({ keys }) => keys.length > 0)
    .map(({ title, keys }) => [title, keys.map((key) => key.replace('Mod', 'Ctrl'))]);
  const listed = rowsOf('reference/keys', 'Command').map(([title, keys]) => [textOf(title), codeIn(keys)]);
  expect(Object.fromEntries(listed)).toEqual(Object.fromEntries(bound));
});

test.each(['electron/engine', 'renderer'])('the map has exactly the folders of %s', (folder) => {
  const page = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8');
  const [, rows] = new RegExp(`^${folder}/\\n((?:  .*\\n)+)`, 'm').exec(page);
  expect(sorted(rows.match(/(?<=^ {2})\w+/gm))).toEqual(sorted(foldersIn(folder)));
});

test('each stored file is listed with its version, and has a sample of it', () => {
  const stored = [...ENGINE_CODE.matchAll(/new StoredFile\b[^(]*\(\s*'([^']+)',\s*(\d+)/g)];
  const listed = rowsOf('architecture', 'What').map(([, place, version]) => [codeIn(place)[0], textOf(version)]);
  expect(stored.length).toBeGreaterThan(0);
  for (const [, name, version] of stored) {
    expect(listed).toContainEqual([name, version]);
    const folders = [`version-${version}/home`, `${name.replace(/\.\w+$/, '')}-${version}`];
    expect(
      folders.some((folder) => existsSync(join(ROOT, 'test/stored', folder, name))),
      `a sample of ${name}`,
    ).toBe(true);
  }
});
