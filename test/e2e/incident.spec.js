import { incidentLog, isDuring } from '../support/incident-log.js';
import { runs } from '../support/soak.js';
import { expect, test } from './kerf-window.js';

/** From 11:00 to 11:10 each usual entry brings an error with it. */
const burst = (minute, entry, { below }) => {
  const failure = `ERROR card declined for ann${below(50)}@example.com from 192.0.2.${below(200)}`;
  return isDuring(minute) ? [entry, `${failure}\n\tat shop.Pool.take(Pool.java:41)`] : [entry];
};

test('from a spike to a redacted slice of its cause, across a restart @soak', async ({ kerf, page }) => {
  const step = runs(25, 200);
  const [entries, errors] = [7_800_000 / step, 600_000 / step];
  await kerf.open(incidentLog(burst, { step }));
  const timeline = page.getByRole('region', { name: 'Timeline' });
  await expect(kerf.status).toContainText(`${entries.toLocaleString('en')} entries`);
  await expect(timeline).toHaveAttribute('aria-busy', 'false');
  const box = await timeline.getByRole('slider').boundingBox();
  const pointAt = (minute) => page.mouse.move(box.x + (box.width * minute) / 120, box.y + 20);
  await pointAt(60.2);
  await expect(timeline).toContainText(/11:00.*error/);
  await page.mouse.down();
  await pointAt(69.8);
  await page.mouse.up();

  await kerf.button('What changed?').click();
  const first = page.getByRole('tabpanel').locator('[data-row]').first();
  await expect(first).toContainText(/new error .*card declined/);
  await first.click();
  await expect(kerf.status).toContainText(`${errors.toLocaleString('en')} matches`);
  await expect(kerf.current).toContainText('card declined');
  await kerf.grid.press('ArrowRight');
  await expect(kerf.current).toContainText('Pool.java:41');
  await page.keyboard.press('Shift+B');
  await kerf.enter(page.getByRole('textbox', { name: 'Note' }), 'the first failure');
  const mark = kerf.current.getByRole('gridcell', { name: 'Bookmark: the first failure' });
  await expect(mark).toBeVisible();
  await kerf.storedTabs(([{ view, anchor }]) =>
    expect([view.query, atob(anchor.head)].join()).toMatch(/declined.*ERROR/),
  );

  await kerf.stop();
  await kerf.serve();
  await expect(mark).toBeVisible();
  await kerf.button('Export').click();
  await page.getByRole('checkbox', { name: 'Redact' }).check();
  const { text } = await kerf.download(() => kerf.button('Save').click());
  const masked = /^\S+ ERROR card declined for email-\w+ from ip-\w+\n\tat shop\.Pool\.take\(Pool\.java:41\)\n/gm;
  expect([text.match(masked).length, text.replace(masked, '')]).toEqual([errors, '']);
  expect(new Set(text.match(/email-\w+/g)).size).toBe(50);
});
