import type { WorkspaceMethods } from '../../../../shared/api/workspace-methods.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import { takeStoreWarnings } from '../../io/system/stored-file.ts';
import { addBookmark, changeBookmark, listBookmarks, removeBookmark } from '../../features/workspace/bookmarks.ts';
import { anchorAt, findAnchor } from '../../features/workspace/entry-anchor.ts';
import { readTabs, storeTab, storeTabClosed } from '../../features/workspace/stored-tabs.ts';
import { changeWorkspace, readWorkspace } from '../../features/workspace/workspace-file.ts';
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
      const find = () => timeSliced(() => findAnchor(log, anchor), signal);
      const position = await find();
      if (position || log.decompressed === 1) return position;
      await log.whenDecompressed(signal, () => onProgress({ done: log.decompressed }));
      return find();
    },

    writeCommand: async ({ view, ...request }) =>
      (await import('../../features/workspace/write-command.ts')).writeCommand(session.view(view), request),
  };
}
