// Checks the addon's C under sanitizers, on ARM and for Windows. With --all, a missing tool is a failure.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const HERE = dirname(fileURLToPath(import.meta.url));
const NATIVE = join(HERE, '../../electron/native');
const NODE_HEADERS = join(dirname(process.execPath), '../include/node');
const FLAGS = ['-std=gnu11', '-O2', '-g', '-Wall', '-Wextra', '-Werror', `-I${NATIVE}`];
const sourcesIn = (part) =>
  readdirSync(join(NATIVE, part))
    .filter((name) => name.endsWith('.c'))
    .map((name) => join(NATIVE, part, name));
/** All but binding/, which needs Node's headers. */
const SOURCES = ['simd', 'decode', 'io', 'matcher'].flatMap(sourcesIn);
const OBJECTS = SOURCES.map((path) => `${basename(path, '.c')}.o`);
const folder = mkdtempSync(join(tmpdir(), 'kerf-native-'));

function run(command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd: folder, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')}\n${error?.message ?? stderr}`);
  return stdout.trim();
}

function runTests(compiler, flags, emulator = []) {
  run(compiler, ...FLAGS, ...flags, '-c', ...SOURCES);
  return ['kernels', 'inflate', 'matcher', 'copy-lines', 'file-range', 'read-ahead'].map((name) => {
    run(compiler, ...FLAGS, ...flags, join(HERE, `${name}-test.c`), ...OBJECTS, '-pthread', '-o', name);
    return `${name}: ${run(...emulator, join(folder, name))}`;
  });
}

const CHECKS = [
  {
    title: 'AddressSanitizer and UBSan',
    tools: ['cc'],
    run: () => runTests('cc', ['-fsanitize=address,undefined,float-cast-overflow', '-fno-sanitize-recover=all']),
  },
  {
    title: 'ARM64 with NEON, emulated',
    tools: ['aarch64-linux-gnu-gcc', 'qemu-aarch64'],
    run() {
      const report = runTests('aarch64-linux-gnu-gcc', ['-static'], ['qemu-aarch64']);
      if (!report[0].includes('neon')) throw new Error('The NEON kernels were not among those tested.');
      return report;
    },
  },
  {
    title: 'Windows, compiled only',
    tools: ['x86_64-w64-mingw32-gcc'],
    run() {
      const addon = existsSync(NODE_HEADERS) ? [`-I${NODE_HEADERS}`, ...sourcesIn('binding')] : [];
      run('x86_64-w64-mingw32-gcc', ...FLAGS, '-c', ...SOURCES, ...addon);
      return [addon.length > 0 ? 'all files' : "all but those that need Node's headers, which are not installed"];
    },
  },
];

for (const check of CHECKS) {
  const missing = check.tools.filter((tool) => spawnSync(tool, ['--version']).error);
  if (missing.length > 0) {
    console.error(`Skipped ${check.title}: there is no ${missing.join(' and no ')}.`);
    if (process.argv.includes('--all')) process.exitCode = 1;
    continue;
  }
  try {
    console.log([check.title, ...check.run()].join('\n  '));
  } catch (error) {
    console.error(`Failed ${check.title}: ${error.message}`);
    process.exitCode = 1;
  }
}
rmSync(folder, { recursive: true, force: true });
