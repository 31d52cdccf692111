import { readFileSync, readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from './kerf-window.js';
import { appLog, entriesOf, numbers } from './logs.js';

test.skip(process.platform === 'win32', 'The commands are written for a POSIX shell.');

const commandInput = (page) => page.getByRole('textbox', { name: 'Command' });

async function run(kerf, command) {
  await kerf.button('Run a command…').click();
  await kerf.enter(commandInput(kerf.page), command);
  return kerf.page.getByRole('region', { name: /^Stream/ });
}

test('a failed command shows its errors and status, and a restart adds to what it gave', async ({ kerf }) => {
  const part = kerf.write('part', appLog(5));
  await kerf.serve();
  const stream = await run(kerf, `cat '${part}'; echo connection lost >&2; exit 7`);
  await expect.poll(kerf.shown).toEqual(numbers(0, 5));
  await expect(stream).toContainText('exited with status 7');
  await expect(stream.getByRole('log')).toHaveText('connection lost');
  await expect(kerf.button('Follow')).toHaveAttribute('aria-pressed', 'true');

  kerf.write('part', entriesOf(numbers(5, 300)));
  await kerf.button('Restart').click();
  await expect(kerf.row(299)).toBeInViewport();
  await expect(kerf.status).toContainText('300 entries');
});

test('a command that ends with no output does not promise entries', async ({ kerf, page }) => {
  await kerf.serve();
  await run(kerf, 'exit 3');
  await expect(page.getByText('It ended without any output.')).toBeVisible();
  await expect(page.locator('.tab .status-dot')).toBeHidden();
});

test('a command can be stopped, and after a reload is only offered', async ({ kerf, page }) => {
  const runs = kerf.write('runs', '');
  const command = `echo run >> '${runs}'; sleep 0.5; cat '${kerf.write('part', appLog(3))}'; sleep 60`;
  await kerf.serve();
  const stream = await run(kerf, command);
  await expect.poll(kerf.shown).toEqual([0, 1, 2]);
  await expect(kerf.row(2)).toContainText('10:00:02');
  await expect(stream).toContainText('Running');
  await kerf.button('Stop').click();
  await expect(stream).toContainText('Stopped');

  await page.reload();
  await expect(page.getByRole('banner')).toBeVisible();
  await page.keyboard.press('!');
  await page.getByRole('region', { name: 'Recent commands' }).getByText(command).click();
  await expect(commandInput(page)).toHaveValue(command);
  expect(readFileSync(runs, 'utf8')).toBe('run\n');
});

test('a ready-made command is filled in blank by blank, and does not run before that', async ({ kerf, page }) => {
  await kerf.serve();
  await kerf.button('Run a command…').click();
  await page.getByRole('button', { name: 'Docker container' }).click();
  await page.keyboard.press('Enter');
  await expect(page.getByText('Fill in the container')).toBeVisible();
  await page.keyboard.type('shop');
  await expect(commandInput(page)).toHaveValue('docker logs -f shop 2>&1');
});

const copiesOf = (kerf) => readdirSync(kerf.path('home/spool')).filter((name) => name.startsWith('kerf-pipe-'));

test('a pipe is followed, outlasts a reload, and leaves nothing behind', async ({ kerf, page }) => {
  const pipe = await kerf.launch(['serve', '-']);
  await expect(page.getByText('This log is empty')).toBeVisible();
  pipe.write(appLog(200));
  await expect(kerf.row(199)).toBeInViewport();
  await page.reload();
  const strip = page.getByRole('region', { name: 'Stream stdin' });
  pipe.write(entriesOf(numbers(200, 400)));
  await expect(kerf.row(399)).toBeInViewport();
  await expect(strip).toContainText('Reading');
  pipe.end();
  await expect(strip).toContainText('Ended');
  await expect(kerf.status).toContainText('400 entries');
  expect(copiesOf(kerf)).toHaveLength(1);
  await kerf.stop();
  expect(copiesOf(kerf)).toEqual([]);
});

test('a compressed pipe is shown once it is whole', async ({ kerf, page }) => {
  const compressed = gzipSync(appLog(2000));
  const pipe = await kerf.launch(['serve', '-']);
  pipe.write(compressed.subarray(0, 3000));
  await expect(page.getByText('This log is empty')).toBeVisible();
  pipe.end(compressed.subarray(3000));
  await expect(kerf.status).toContainText('2,000 entries');
});

test('a pipe that passes the spool limit stops, and the window says so', async ({ kerf }) => {
  const pipe = await kerf.launch(['serve', '-'], { KERF_SPOOL_LIMIT: '2kB' });
  pipe.write(appLog(5));
  await expect.poll(kerf.shown).toEqual(numbers(0, 5));
  pipe.write(entriesOf(numbers(5, 100)));
  await kerf.button('1 warning').click();
  await expect(kerf.status).toContainText('Stopped reading standard input');
});

test('plain kerf takes no notice of a pipe until something comes through it', async ({ kerf }) => {
  test.skip(process.platform !== 'linux', 'Only there does the lack of a display bring the window to a browser.');
  const pipe = await kerf.launch([], { DISPLAY: '', WAYLAND_DISPLAY: '' });
  await expect(kerf.button('Open a log…')).toBeVisible();
  await kerf.button('Try a sample log').click();
  await expect(kerf.current).toBeVisible();
  await expect(kerf.button('Close stdin')).toHaveCount(0);
  pipe.write(appLog(200));
  await expect(kerf.row(199)).toBeInViewport();
  await expect(kerf.button('Close stdin')).toBeVisible();
});
