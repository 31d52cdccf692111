import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { hasClickHouse, startClickHouse } from '../support/clickhouse.js';
import { expect, test } from './kerf-window.js';
import { entriesOf, numbers } from './logs.js';

const KERF = fileURLToPath(new URL('../../dist/node/kerf.cjs', import.meta.url));

let cluster;
test.skip(!hasClickHouse, 'It needs clickhouse-server.');
test.beforeAll(async () => void (cluster = await startClickHouse(1)));
test.afterAll(() => cluster?.stop());

test('a ClickHouse table opens, jumps, filters and follows, and a stored tab waits', async ({ kerf, page }) => {
  const address = cluster.shards[0].address('logs');
  function load(from, until) {
    const path = kerf.write(`app-${from}.log`, entriesOf(numbers(from, until)));
    execFileSync(process.execPath, [KERF, 'slice', path, '--tz', 'UTC', '--to', address]);
  }
  load(0, 3000);
  await kerf.serve([address]);
  await expect(kerf.row(0)).toBeVisible();
  await expect(kerf.status).toContainText('3,000 entries');
  await kerf.jumpTo('10:30', 1800);

  await kerf.enter(kerf.filter, 'level=error');
  await expect(kerf.row(1807)).toBeVisible();
  await expect(kerf.row(1808)).toBeHidden();
  await kerf.button('Split view').click();
  await expect(page.getByRole('grid', { name: 'Matches' })).toContainText('#1807;');
  await kerf.button('Split view').click();

  await kerf.button('Follow').click();
  await expect(kerf.row(2957)).toBeInViewport();
  load(3000, 3100);
  await expect(kerf.row(3057)).toBeInViewport();

  await kerf.storedTabs((tabs) => expect(tabs).toMatchObject([{ follows: true }]));
  await kerf.stop();
  await kerf.serve();
  await kerf.button('Connect').click();
  await expect(kerf.row(3057)).toBeInViewport();
});
