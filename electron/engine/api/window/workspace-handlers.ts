import type { WorkspaceMethods } from '../../../../shared/api/workspace-methods.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import { takeStoreWarnings } from '../../io/system/stored-file.ts';
import { addBookmark, changeBookmark, listBookmarks, removeBookmark } from '../../features/workspace/bookmarks.ts';
import { anchorAt, findAnchor } from '../../features/workspace/entry-anchor.ts';
import { readLayouts, storeLayout } from '../../features/workspace/stored-layouts.ts';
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
      if (!session.backend(log).files) return [];
      // A file may have been truncated since the last refresh.
      await session.fileLog(log).refresh();
      return listBookmarks(session.fileLog(log), signal);
    },
    addBookmark: ({ log, position, note }, { signal }) => addBookmark(session.fileLog(log), position, note, signal),
    changeBookmark({ id, note }) {
      changeBookmark(id, note);
      return null;
    },
    removeBookmark({ id }) {
      removeBookmark(id);
      return null;
    },

    readLayouts,
    storeLayout,

    readTabs,
    storeTab({ log: id, tab, position, active }) {
      const log = session.backend(id).files;
      let anchor;
      try {
        anchor = log && position ? anchorAt(log, position) : undefined;
      } catch {
        // The file was truncated; the window stores the tab again when it has found its new position.
      }
      storeTab(tab, anchor, active);
      return null;
    },
    storeTabClosed(request) {
      storeTabClosed(request);
      return null;
    },
    async findAnchor({ log: id, anchor }, { signal, onProgress }) {
      const log = session.fileLog(id);
      const find = () => timeSliced(() => findAnchor(log, anchor), signal);
      const position = await find();
      if (position || log.decompressed === 1) return position;
      await log.whenDecompressed(signal, () => onProgress({ done: log.decompressed }));
      return find();
    },

    async writeCommand({ view, ...request }) {
      const { writeCommand, writeTableCommand } = await import('../../features/workspace/write-command.ts');
      const { spec } = session.view(view);
      return spec ? writeTableCommand(spec, request) : writeCommand(session.fileView(view), request);
    },
  };
}
