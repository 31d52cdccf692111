// Chips, history, counts, suggestions and selected text.
import { expect, test } from './kerf-window.js';
import { appLog } from './logs.js';
import { checkScreen } from './screen-check.js';

/** Selects the first occurrence of a word in a row, with a double click. Returns where it clicked. */
async function selectWord(row, word) {
  const { x, y } = await row.evaluate((element, text) => {
    const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    while (!walker.nextNode().data.includes(text));
    const range = new Range();
    range.setStart(walker.currentNode, walker.currentNode.data.indexOf(text) + 1);
    return range.getClientRects()[0].toJSON();
  }, word);
  await row.page().mouse.dblclick(x, y + 5);
  return { x, y: y + 5 };
}

test('terms are switched off, negated and removed, and Undo and Back take that back', async ({ kerf, page }) => {
  await kerf.open(appLog(600));
  const terms = page.getByRole('list', { name: 'Filter terms' });
  const box = (name) => terms.getByRole('checkbox', { name, exact: true });
  const press = async (key, query) => {
    await page.keyboard.press(key);
    await expect(kerf.filter).toHaveValue(query);
  };
  await kerf.jumpTo('10:05', 300);
  await page.keyboard.type('/service=auth request\n');

  await expect(kerf.status).toContainText('200 matches');
  await kerf.button('4 error').click();
  await expect(kerf.filter).toHaveValue('service=auth request level>=error');
  await box('service=auth').click();
  await expect(kerf.filter).toHaveValue('request level>=error');
  await expect(kerf.button('12 error')).toHaveAttribute('aria-pressed', 'true');
  await kerf.button('Negate level>=error').click();
  await kerf.button('Remove request').click();
  await expect(kerf.status).toContainText('588 matches');
  await checkScreen(page, '.view-strip');

  await kerf.button('Back').click();
  await expect(kerf.filter).toHaveValue('request -level>=error');
  await kerf.button('Forward').click();
  await press('Shift+F', '-level>=error');
  await press('Space', 'service=auth -level>=error');
  await press('-', 'service!=auth -level>=error');
  await press('ArrowRight', 'service!=auth -level>=error');
  await press('Delete', 'service!=auth');
  await press('ControlOrMeta+z', 'service!=auth -level>=error');
  await press('ControlOrMeta+Shift+z', 'service!=auth');
  await kerf.filter.focus();
  for (const query of ['service!=auth -level>=error', 'service=auth -level>=error', '-level>=error'])
    await press('ControlOrMeta+z', query);
  await expect(box('service=auth')).not.toBeChecked();
  while (await kerf.filter.inputValue()) await page.keyboard.press('Alt+ArrowLeft');
  await kerf.expectCurrent(300);
  await expect(terms).toBeHidden();

  await kerf.enter(kerf.filter, 'billing Cart');
  await box('Cart').click();
  await kerf.storedTabs(([tab]) => expect(tab.disabledTerms).toEqual([{ term: 'Cart', index: 1 }]));
  await page.reload();
  await box('Cart').click();
  await expect(kerf.status).toContainText('4 matches');

  // The timeline draws these matches, which are all errors, in the colour of errors.
  const solidColours = () =>
    page.locator('.timeline canvas').evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return [...new Set(new Uint32Array(data.buffer))].filter((pixel) => pixel >>> 24 === 255);
    });
  await expect.poll(solidColours).toEqual([0xff3f34d8]);
  await page.setViewportSize({ width: 900, height: 600 });
  expect((await kerf.filter.boundingBox()).width).toBeGreaterThan(280);
});

test('no match offers the likely meanings, and selected text offers a filter', async ({ kerf, page }) => {
  await kerf.open(appLog(600));
  const offers = page.getByRole('group', { name: 'Did you mean' }).getByRole('button');
  await kerf.enter(kerf.filter, 'auth|billing');
  await expect(offers).toHaveText(['auth OR billing Either word 400 matches']);
  await checkScreen(page, '.table-message');
  await offers.click();
  await expect(kerf.status).toContainText('400 matches');

  await kerf.enter(kerf.filter, '"#7;"');
  await page.keyboard.press('r');
  await kerf.enter(page.getByRole('textbox', { name: 'From' }), '10:05');
  await expect(offers).toHaveText(['Outside the range 1 match']);
  await offers.press('Enter');
  await kerf.expectCurrent(7);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(page.getByText('No entries match in this range')).toBeVisible();
  await page.keyboard.press('ControlOrMeta+z');
  await kerf.button('Clear').click();

  const actions = page.getByRole('group', { name: 'Selected text' });
  await selectWord(kerf.row(9), 'auth');
  await checkScreen(page, '.selection-actions');
  await selectWord(kerf.row(9), 'auth');
  await actions.getByRole('button', { name: 'Exclude' }).click();
  await expect(kerf.filter).toHaveValue('-auth');
  await expect(kerf.row(9)).toBeHidden();
  await selectWord(kerf.row(10), 'billing');
  await page.keyboard.press('k');
  await expect(kerf.filter).toHaveValue('-auth billing');
  await expect(kerf.row(11)).toBeHidden();
  await selectWord(kerf.row(10), 'request');
  await actions.getByRole('button', { name: 'Highlight' }).click();
  await expect(actions).toBeHidden();
  await selectWord(kerf.row(10), 'billing');
  await page.keyboard.press('Shift+H');
  await expect(kerf.panel.getByRole('group', { name: 'Message' }).locator('.highlighted-word')).toHaveText([
    'request',
    'billing',
  ]);
  await page.keyboard.press('h');
  await expect(page.getByRole('dialog').getByRole('listitem')).toHaveCount(2);
  await page.keyboard.press('Escape');

  await kerf.enter(kerf.filter, '');
  await selectWord(kerf.row(9), 'auth');
  await page.keyboard.press('Shift+K');
  await expect(kerf.filter).toHaveValue('-auth');
  await expect(kerf.row(9)).toBeHidden();
  const { x, y } = await selectWord(kerf.row(10), 'billing');
  await page.mouse.click(x, y, { button: 'right' });
  const items = page.getByRole('menuitem', { name: /the selected text/ });
  await expect(items).toHaveText([/^Filter/, /^Exclude/, /^Highlight/]);
  await items.nth(1).click();
  await expect(kerf.filter).toHaveValue('-auth -billing');
});
