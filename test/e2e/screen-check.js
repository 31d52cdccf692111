// What every screen must pass, at the largest and the smallest size and in both themes.
import AxeBuilder from '@axe-core/playwright';
import { expect, test } from '@playwright/test';
import { IS_SOAK } from '../support/soak.js';

const SIZES = [
  { width: 900, height: 600 },
  { width: 1440, height: 900 },
];

/** A theme changes only colours. */
const AXE_OPTIONS_BY_THEME = { dark: { runOnly: ['color-contrast'] }, light: {} };

/** Runs in the page. A control may lie out of sight only where scrolling brings it back. */
function findClipped(root) {
  const problems = [];
  const nameOf = (element) => element.ariaLabel ?? element.textContent.slice(0, 40);
  function isCutOff(element) {
    const box = element.getBoundingClientRect();
    const sticksOut = ({ left, right, top, bottom }) =>
      box.left < left - 1 || box.right > right + 1 || box.top < top - 1 || box.bottom > bottom + 1;
    for (let frame = element.parentElement; frame && !element.matches(':modal'); frame = frame.parentElement) {
      const { overflow } = getComputedStyle(frame);
      if (/auto|scroll/.test(overflow)) return false;
      if (overflow !== 'visible' && sticksOut(frame.getBoundingClientRect())) return true;
    }
    return sticksOut({ left: 0, top: 0, right: innerWidth, bottom: innerHeight });
  }
  for (const element of [root, ...root.querySelectorAll('button, input, select, textarea, h2, [role=dialog]')]) {
    if (!element.checkVisibility() || element.closest('[role=grid], .visually-hidden')) continue;
    if (isCutOff(element)) problems.push(`cut off: ${nameOf(element)}`);
    if (element.matches('dialog, [role=dialog], .button') && element.scrollWidth > element.clientWidth + 1) {
      problems.push(`too narrow for its content: ${nameOf(element)}`);
    }
  }
  if (document.querySelector('.toolbar')?.offsetHeight > 50) problems.push('the toolbar wraps');
  if (document.querySelector('[role=grid]')?.offsetWidth < 280) problems.push('the table is squeezed');
  return problems;
}

async function findInaccessible(page, selector, options) {
  // AxeBuilder would send and compile axe's megabyte of source again for each scan.
  const axeSource = (await page.evaluate(() => 'axe' in window)) ? ';' : undefined;
  // The window has no frames, which is all that the slower default mode is for.
  const axe = new AxeBuilder({ page, axeSource }).setLegacyMode().options({ resultTypes: ['violations'], ...options });
  const { violations } = await axe.include(selector).analyze();
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}

/** A test tagged `@soak` scans every size in both themes only in a soak run, and otherwise each size in one theme. */
function themesAt(size) {
  if (IS_SOAK || !test.info().tags.includes('@soak')) return ['dark', 'light'];
  return size === SIZES[0] ? ['dark'] : ['light'];
}

/** Leaves the window large and light, as a test finds it. */
export async function checkScreen(page, selector = 'body') {
  for (const size of SIZES) {
    await page.setViewportSize(size);
    for (const colorScheme of themesAt(size)) {
      const options = AXE_OPTIONS_BY_THEME[colorScheme];
      await page.emulateMedia({ colorScheme });
      const where = `${selector} at ${size.width} px in the ${colorScheme} theme`;
      expect.soft(await findInaccessible(page, selector, options), where).toEqual([]);
    }
    expect.soft(await page.locator(selector).evaluate(findClipped), `${selector} at ${size.width} px`).toEqual([]);
  }
}
