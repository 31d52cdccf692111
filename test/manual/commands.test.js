import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { isAddress } from '../../shared/source/source-address.ts';
import { scratch } from '../support/scratch.js';
import { amongExampleLogs } from './example-logs.js';
import { blocksIn } from './pages.js';
import { kerfIn, parseOnly } from './shell-line.js';

const ADDRESSES = ['--udp', '--tcp', '--tls'];

/** `shown` is the output under a console block's command. */
const EXAMPLES = [
  ...blocksIn('sh').flatMap(({ path, text }) => text.split('\n').map((line) => ({ path, line }))),
  ...blocksIn('console').flatMap(({ path, text }) =>
    `${text}\n`
      .split(/^\$ /m)
      .slice(1)
      .map((part) => ({ path, line: part.split('\n', 1)[0], shown: part.slice(part.indexOf('\n') + 1) })),
  ),
]
  .map((example) => ({ ...example, ...kerfIn(example.line) }))
  .filter(({ args }) => args);

/** `setup` would build in the checkout; the others need a program or a machine that the test does not own. */
const canRun = ({ args, isAlone }) =>
  isAlone && args[0] !== 'setup' && !args.includes('--command') && !args.some(isAddress);

const eventually = (check) => vi.waitFor(check, { timeout: 50_000 });
const withValue = (args, flags, value) => args.map((arg, at) => (flags.includes(args[at - 1]) ? value : arg));
const inScratch = (args) => args.map((arg) => arg.replace(/^\/var\/log\//, 'var/log/'));

function asExpression(shown) {
  const parts = shown.split('…').map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`^${parts.join('.+')}$`);
}

async function serve(kerf, { operands, flags }) {
  const choices = ['include', 'exclude'].flatMap((name) => (flags[name] ?? []).flatMap((each) => [`--${name}`, each]));
  expect(JSON.parse(kerf.out('info', ...operands, ...choices, '--json')).entries).toBeGreaterThan(0);
  const server = kerf.start('serve', ...operands, ...choices, '--port', '0');
  await eventually(() => expect(server.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\w+\/\n$/));
  return server.stdout.replace(/:\d+\//, (port) => (flags.port ? `:${flags.port}/` : port));
}

async function listen(kerf, args) {
  const listener = kerf.start(...withValue(args, ADDRESSES, '127.0.0.1:0'));
  await eventually(() => expect(listener.stdout + listener.stderr).toMatch(/127\.0\.0\.1:[1-9]/));
  listener.child.kill('SIGTERM');
  expect(await listener.closed, listener.stderr).toBe(0);
  return listener.stdout + listener.stderr;
}

async function send(kerf, args) {
  let received = '';
  const receiver = createServer((socket) => socket.on('data', (bytes) => (received += bytes)).on('error', () => {}));
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void receiver.close());
  kerf.start(...withValue(args, ['--to'], `tcp://127.0.0.1:${receiver.address().port}`));
  await eventually(() => expect(received).toMatch(/^\d+ <\d+>1 2026-03-01T/));
  return received;
}

async function follow(kerf, args) {
  const follower = kerf.start(...args);
  await eventually(() => expect(follower.stdout, follower.stderr).toContain('\n'));
  return follower.stdout;
}

/** What the example prints, saves or sends. Whatever has an address is pointed at loopback first. */
async function outputOf(kerf, args) {
  const parsed = await parseOnly(args);
  const { name, flags } = parsed;
  if (name === 'kerf' || name === 'serve') return serve(kerf, parsed);
  if (name === 'listen') return listen(kerf, args);
  if (name === 'watch') return kerf.out('watch', ...parsed.operands, '--check');
  if (flags.to) return send(kerf, args);
  if (flags.follow) return follow(kerf, args);
  const printed = kerf.out(...args);
  return flags.out ? readFileSync(kerf.path(flags.out), 'latin1') : printed;
}

test.each(EXAMPLES.filter(canRun))('$path runs: $line', async ({ args, shown }) => {
  const output = await outputOf(amongExampleLogs(), inScratch(args));
  if (shown === undefined) expect(output.trim()).not.toMatch(/^0?$/);
  else if (shown.includes('…')) expect(output).toMatch(asExpression(shown));
  else expect(output).toBe(shown);
});

test.each(EXAMPLES.filter((example) => !canRun(example)))('$path parses: $line', async ({ args }) => {
  scratch();
  // A misspelt command would pass for a source of the window.
  expect((await parseOnly(args)).name).toBe(args.length === 0 || isAddress(args[0]) ? 'kerf' : args[0]);
});

test('a wrong example is noticed', async () => {
  await expect(parseOnly(['slice', 'app.log', '--sinse', '03:00'])).rejects.toThrow('unknown option');
  expect(() => kerfIn('kerf slice app.log -q level>=warn')).toThrow('A shell would not');
});
