import { COMMANDS, type Command } from '../../../../shared/api/commands.ts';

export interface Shortcut {
  title: string;
  keys: readonly string[];
}

/** A command stands for its own title and keys. The rest are keys that a control handles itself. */
const GROUPS: Record<string, (Command | Shortcut)[]> = {
  Open: ['open', 'openFolder', 'runCommand', 'listen', 'sources'],
  'Filter and find': ['filter', 'chooseRange', 'savedQueries', 'everythingWith', 'find', 'findNext', 'findPrevious'],
  'Change the filter': [
    'undoFilter',
    'redoFilter',
    'filterSelection',
    'excludeSelection',
    'filterTerms',
    { title: 'Switch a term off or on', keys: ['Space'] },
    { title: 'Negate a term', keys: ['-'] },
    { title: 'Remove a term', keys: ['Delete'] },
  ],
  'In the filter': [
    { title: 'Complete a field or value', keys: ['Tab'] },
    { title: 'Suggestions and history', keys: ['Up', 'Down'] },
    { title: 'Back to the table', keys: ['Enter', 'Esc'] },
  ],
  Move: [
    { title: 'Previous and next entry', keys: ['Up', 'Down'] },
    { title: 'A screen up and down', keys: ['PageUp', 'PageDown'] },
    { title: 'First and last entry', keys: ['Home', 'End'] },
    'jumpToTime',
    'goToLine',
    'back',
    'forward',
    'follow',
  ],
  Read: [
    { title: 'Fold and unfold, or scroll sideways', keys: ['Left', 'Right'] },
    { title: 'Fold, unfold or inspect', keys: ['Enter'] },
    'wrap',
    'unfoldAll',
    'showContext',
    'hideContext',
    'elapsed',
    'elapsedFromHere',
    'highlights',
    'highlightSelection',
  ],
  'Select and share': [
    { title: 'Select while moving', keys: ['Shift'] },
    'pick',
    { title: 'Pick separate rows', keys: ['Mod+Click', 'Mod+Space'] },
    { title: 'Select all', keys: ['Mod+A'] },
    { title: 'Copy the selection', keys: ['Mod+C'] },
    'saveSlice',
    'export',
    'shareFindings',
    'sendTo',
  ],
  Bookmarks: ['bookmark', 'note', 'nextBookmark', 'previousBookmark', 'onlyBookmarks'],
  Analyse: ['patterns', 'whatChanged', 'group', 'sort', 'chart', 'waterfall', 'makeField', 'alert', 'activeAlerts'],
  'Tabs and panes': [
    'nextTab',
    'previousTab',
    'closeTab',
    'splitView',
    'sideBySide',
    'nextPane',
    'timeline',
    'sidePanel',
    'entryPanel',
    'searchEntry',
    'largerFont',
    'smallerFont',
    { title: 'Dismiss, deselect or close a panel', keys: ['Esc'] },
  ],
};

/** Every command that has keys is in one group. Those that are named in none go in the last. */
export function shortcutGroups(): { title: string; shortcuts: Shortcut[] }[] {
  const placed = new Set(Object.values(GROUPS).flat());
  const others = (Object.keys(COMMANDS) as Command[]).filter((command) => !placed.has(command));
  return Object.entries({ ...GROUPS, General: others }).map(([title, items]) => ({
    title,
    shortcuts: items
      .map((item): Shortcut => (typeof item === 'string' ? COMMANDS[item] : item))
      .filter(({ keys }) => keys.length > 0),
  }));
}
