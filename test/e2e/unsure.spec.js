import { expect, test } from './kerf-window.js';

const lineOf = (number) =>
  `${JSON.stringify({
    time: new Date(Date.UTC(2026, 2, 1, 10, 0, number)).toISOString(),
    msg: 'done',
    took: number % 10 === 0 ? `${1 + number / 100}s` : `${number}ms`,
    http: { response: { status_code: number % 50 === 0 ? 504 : 200 } },
  })}\n`;

test('a filter warns of a missing field or an assumed unit, and durations have a histogram', async ({ kerf, page }) => {
  await kerf.open(Array.from({ length: 400 }, (_, number) => lineOf(number)).join(''));
  const warning = page.getByRole('note', { name: 'Filter warning' });
  await kerf.enter(kerf.filter, 'status_code=504');
  await expect(warning).toContainText('Did you mean http.response.status_code?');
  await kerf.button('Use that field').click();
  await expect(kerf.status).toContainText('8 matches');
  await expect(warning).toBeHidden();

  await kerf.enter(kerf.filter, 'took>=1000');
  await expect(kerf.status).toContainText('40 matches');
  await expect(warning).toContainText('1000 was taken as milliseconds');

  await kerf.run('fields');
  await expect(page.getByRole('group', { name: 'took' })).toContainText('4,900 ms');
  await page.getByRole('toolbar', { name: 'Distribution of took' }).getByRole('button').first().click();
  await expect(kerf.filter).toHaveValue('took>=1000 took>=1000ms took<1200ms');
  await expect(kerf.status).toContainText('2 matches');
});

test('records that were joined to another entry are a warning, which leads to them', async ({ kerf, page }) => {
  const line = '2026-03-01T10:00:00Z INFO order accepted\n';
  await kerf.open(`${line.repeat(30)}~~ worker three ~~ 10:00:02 ~~ ERROR ~~ declined\n${line.repeat(30)}`);
  await kerf.button('1 warning').click();
  await expect(page.getByText('Some lines look like records')).toBeVisible();
  await kerf.button('Show the lines that match no format').click();
  await expect(kerf.status).toContainText('1 match');
});

test('the status bar names mixed formats with their shares, and unread levels are a warning', async ({
  kerf,
  page,
}) => {
  const access = '10.0.0.1 - - [01/Mar/2026:10:00:01 +0000] "GET /cart HTTP/1.1" 503 5 "-" "curl"\n';
  const klog = 'E0301 10:00:02.000000       1 lease.go:40] lease lost\n';
  await kerf.open(`${lineOf(0).repeat(7)}${access.repeat(2)}${klog}`.repeat(10));
  await expect(kerf.status).toContainText('JSON lines 70%, access 20%, glog and klog 10%');
  await expect(page.getByRole('button', { name: /warning/ })).toBeHidden();
  await kerf.drop('levels.log', '2026-03-01T10:00:00Z no ERROR in this one\n'.repeat(5));
  await kerf.button('1 warning').click();
  await expect(page.getByText('The lines seem to hold levels')).toBeVisible();
});
