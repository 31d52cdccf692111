import type { Notifier } from './host.ts';

/** Notifications through the page's own API, which Electron passes to the system too. `raise` brings the window up. */
export function webNotifier(raise: () => void, fit = (body: string): string => body): Notifier {
  const isOffered = typeof Notification !== 'undefined';
  return {
    allow: async () => isOffered && (await Notification.requestPermission()) === 'granted',
    show({ title, body, tag, onClick }) {
      if (!isOffered || Notification.permission !== 'granted') return;
      // Without `renotify`, a notification that replaces one with the same tag would be silent.
      const options = { body: fit(body), tag, renotify: true };
      const notification = new Notification(title, options);
      notification.addEventListener('click', () => {
        notification.close();
        raise();
        onClick();
      });
    },
  };
}
