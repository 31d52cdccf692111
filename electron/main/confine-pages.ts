import { isPage } from './app-protocol.ts';
import type { Contents, Navigation, Session } from './electron-parts.ts';

/** Copying entries needs the one permission, and alerts the other. */
const isPermitted = (permission: string, requestingUrl: string): boolean =>
  isPage(requestingUrl) && ['clipboard-sanitized-write', 'notifications'].includes(permission);

export function confineSession(session: Session): void {
  session.setPermissionRequestHandler((_contents, permission, answer, { requestingUrl }) =>
    answer(isPermitted(permission, requestingUrl)),
  );
  session.setPermissionCheckHandler((_contents, permission, origin) => isPermitted(permission, origin));
  // The dictionaries are the session's to download, whatever a window's preferences say.
  session.setSpellCheckerEnabled(false);
}

/** The page may reload itself and go nowhere else: not to a link, and not to a file dropped beside its target. */
export function confineContents(contents: Contents): void {
  const stayOnPage = (event: Navigation): void => {
    if (!isPage(event.url)) event.preventDefault();
  };
  contents.on('will-navigate', stayOnPage);
  contents.on('will-frame-navigate', stayOnPage);
  contents.on('will-redirect', stayOnPage);
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
}
