import type { WorkspaceMethods } from '../../../shared/api/workspace-methods.ts';
import { inTurns } from '../bytes/in-turns.ts';
import { takeStoreWarnings } from '../store/stored-file.ts';
import { addBookmark, changeBookmark, listBookmarks, removeBookmark } from '../workspace/bookmarks.ts';
import { anchorAt, findAnchor } from '../workspace/entry-anchor.ts';
import { readTabs, storeTab, storeTabClosed } from '../workspace/stored-tabs.ts';
import { changeWorkspace, readWorkspace } from '../workspace/workspace-file.ts';
import type { Handlers } from './handlers.ts';
import type { Session } from './session.ts';

export function workspaceHandlers(session: Session): Pick<Handlers, keyof WorkspaceMethods> {
  return {
    readWorkspace,
    changeWorkspace,
    takeStoreWarnings,

    async listBookmarks({ log }, { signal }) {
      // A file that was cut short a moment ago cannot be read as it was.
      await session.log(log).refresh();
      return listBookmarks(session.log(log), signal);
    },
    addBookmark: ({ log, position, note }, { signal }) => addBookmark(session.log(log), position, note, signal),
    changeBookmark({ id, note }) {
      changeBookmark(id, note);
      return null;
    },
    removeBookmark({ id }) {
      removeBookmark(id);
      return null;
    },

    readTabs,
    storeTab({ log: id, tab, position, active }) {
      const log = session.log(id);
      let anchor;
      try {
        anchor = position && anchorAt(log, position);
      } catch {
        // The file was cut short; the window stores the tab again when it has found its new place.
      }
      storeTab(tab, anchor, active);
      return null;
    },
    storeTabClosed(request) {
      storeTabClosed(request);
      return null;
    },
    async findAnchor({ log: id, anchor }, { signal, onProgress }) {
      const log = session.log(id);
      const find = () => inTurns(() => findAnchor(log, anchor), signal);
      const position = await find();
      if (position || log.unpacked === 1) return position;
      await log.whenUnpacked(signal, () => onProgress({ done: log.unpacked }));
      return find();
    },

    writeCommand: async ({ view, ...request }) =>
      (await import('../workspace/write-command.ts')).writeCommand(session.view(view), request),
  };
}
