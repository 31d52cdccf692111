import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../../shared/api/commands.ts';
import { testShell } from './test-shell.js';

/** The key press that Electron reports for an accelerator. */
function pressOf(accelerator, mac) {
  const parts = accelerator.replace('CommandOrControl', mac ? 'Meta' : 'Ctrl').split('+');
  const name = parts.pop();
  const [control, meta, alt, shift] = ['Ctrl', 'Meta', 'Alt', 'Shift'].map((modifier) => parts.includes(modifier));
  const key = name.length === 1 ? name.toLowerCase() : name.replace(/^(Left|Right|Up|Down)$/, 'Arrow$1');
  return { key, control, meta, alt, shift };
}

describe.each([
  ['macOS', true],
  ['Linux and Windows', false],
])('the menu of %s', (_system, mac) => {
  test('sends each command once, also before the page listens', async () => {
    const { menuItems, loadPage, state } = await testShell({ mac });
    const [first, ...others] = menuItems().filter((item) => item.click);
    first.click();
    const { commands } = await loadPage();
    for (const item of others) item.click();
    expect(commands.toSorted()).toEqual(Object.keys(COMMANDS).sort());
    expect(state.menu).toContainEqual({ role: 'editMenu' });
  });

  test('shows keys, but leaves them to the window, so that each fires once', async () => {
    const { menuItems, window } = await testShell({ mac });
    const reachesMenu = (accelerator) => {
      window.webContents.emit('before-input-event', {}, pressOf(accelerator, mac));
      return !window.webContents.ignoresMenuShortcuts;
    };
    const keyed = menuItems().filter((item) => item.accelerator);
    expect(keyed).toContainEqual(expect.objectContaining({ id: 'open', accelerator: 'CommandOrControl+O' }));
    for (const { accelerator, registerAccelerator } of keyed) {
      expect([registerAccelerator, reachesMenu(accelerator)], accelerator).toEqual([false, false]);
      expect(accelerator, 'a key that types a character').not.toMatch(/^(Shift\+)?.$/);
    }
    for (const key of ['C', 'V', 'Q', 'R', 'Shift+W']) expect(reachesMenu(`CommandOrControl+${key}`), key).toBe(true);
  });
});
