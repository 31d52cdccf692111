import { expect, test, vi } from 'vitest';
import { testShell } from './test-shell.js';

test('on the desktop, a notification holds no markup, and a click on it restores the window', async () => {
  const shown = [];
  class Notification extends EventTarget {
    static permission = 'granted';
    close = vi.fn();
    constructor(title, options) {
      super();
      shown.push(Object.assign(this, { title, ...options }));
    }
  }
  const { window: shellWindow, loadPage } = await testShell();
  vi.stubGlobal('Notification', Notification);
  vi.stubGlobal('navigator', { userAgent: 'X11; Linux x86_64' });
  const { host } = await loadPage();
  const onClick = vi.fn();
  host.notifier.show({ title: 'app.log: 1 match', body: '<a href="x">&amp;', tag: 'one', onClick });
  expect(shown).toMatchObject([{ title: 'app.log: 1 match', body: '‹a href="x">＆amp;', tag: 'one' }]);

  shellWindow.minimized = true;
  shown[0].dispatchEvent(new Event('click'));
  await expect.poll(() => [shellWindow.minimized, shellWindow.focused]).toEqual([false, true]);
  expect(onClick).toHaveBeenCalledOnce();
});
