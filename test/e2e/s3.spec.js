import AxeBuilder from '@axe-core/playwright';
import { startS3 } from '../support/s3-server.js';
import { OUTSIDE_VARIABLES, sendFile, startWebServer } from '../support/web-server.js';
import { expect, test } from './kerf-window.js';
import { entry, numbers } from './logs.js';

const logOf = (count) =>
  numbers(0, count)
    .map((number) => entry(number))
    .join('');

const stops = [];
test.afterEach(() => stops.splice(0).forEach((stop) => stop()));

test('an object is followed and saved to S3, and a URL opens without showing its signature', async ({ kerf, page }) => {
  const s3 = await startS3((stop) => stops.push(stop), { 'app/app.log': logOf(6) });
  const web = await startWebServer(
    (stop) => stops.push(stop),
    (request, response) => sendFile(request, response, entry(40)),
  );
  const unset = Object.fromEntries(OUTSIDE_VARIABLES.map((name) => [name, undefined]));
  await kerf.serve([], { ...unset, ...s3.variables, HOME: kerf.path('') });
  async function open(address) {
    await kerf.run('openFolder');
    await kerf.enter(page.getByRole('combobox', { name: 'Path' }), address);
  }

  await open('s3://logs/app/app.log');
  await expect(kerf.row(5)).toBeVisible();
  s3.objects.set('app/app.log', logOf(8));
  await expect(kerf.row(7)).toBeVisible();

  await kerf.button('Export').click();
  await page.getByRole('checkbox', { name: 'Save to S3' }).check();
  await page.getByRole('textbox', { name: 'S3 address' }).fill('s3://logs/slices/');
  expect((await new AxeBuilder({ page }).include('.export').analyze()).violations).toEqual([]);
  s3.objects.set('slices/app-slice.log', 'earlier');
  await kerf.button('Save').click();
  await expect(kerf.notices).toContainText('it exists already');
  expect(s3.objects.get('slices/app-slice.log')).toBe('earlier');

  await kerf.button('Export').click();
  await page.getByRole('checkbox', { name: 'Replace if it exists' }).check();
  await kerf.button('Save').click();
  await expect(kerf.notices).toContainText('as s3://logs/slices/app-slice.log');
  expect(String(s3.objects.get('slices/app-slice.log'))).toBe(logOf(8));

  await open(`${web.url}/web.log?signature=hunter/2`);
  await expect(kerf.row(40)).toBeVisible();
  expect(await page.content()).not.toContain('hunter');
});
