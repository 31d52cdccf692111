import type { MenuItemConstructorOptions } from 'electron';
import { COMMANDS, type Command } from '../../shared/api/commands.ts';
import type { KeyInput } from './electron-parts.ts';

/** Groups are divided by a separator. A command that is named nowhere here goes in the View menu. */
const PLACES = {
  file: [
    ['open', 'openFolder', 'openRemote', 'openSample', 'runCommand', 'listen'],
    ['saveSlice', 'export', 'shareFindings', 'sendTo', 'copyCommand'],
    ['closeTab'],
  ],
  search: [
    ['filter', 'savedQueries', 'chooseRange', 'clearFilter', 'clearRange'],
    ['filterTerms', 'undoFilter', 'redoFilter'],
    ['filterSelection', 'excludeSelection', 'highlightSelection'],
    ['showErrors', 'showUnmatched', 'onlyBookmarks'],
    ['find', 'findNext', 'findPrevious'],
    ['alert', 'activeAlerts'],
  ],
  log: [
    ['sources', 'stopCommand', 'restartCommand', 'fetchRemote', 'warnings'],
    ['chooseFormat', 'editFormat', 'chooseEncoding', 'chooseZone', 'chooseYear', 'chooseDayOrder', 'salvage'],
    ['makeField', 'group', 'ungroup', 'everythingWith'],
    ['selectAll', 'pick', 'copyEntries'],
  ],
  go: [
    ['jumpToTime', 'goToLine', 'goToStart', 'goToEnd', 'enterTimeline'],
    ['back', 'forward'],
    ['bookmark', 'note', 'nextBookmark', 'previousBookmark'],
    ['nextTab', 'previousTab', 'nextPane'],
  ],
  help: [['palette', 'shortcuts']],
} satisfies Record<string, Command[][]>;

const SEPARATOR: MenuItemConstructorOptions = { type: 'separator' };

const ALL_COMMANDS = Object.keys(COMMANDS) as Command[];

/** A menu never shows a key that types a character or undoes typing, since on macOS it would take it from the inputs. */
function menuKey(command: Command): string | undefined {
  const keys: readonly string[] = COMMANDS[command].keys;
  return keys.find((key) => /^(Mod|Ctrl|Alt)\+|\bF\d+$/.test(key) && !key.endsWith('+Z'));
}

/**
 * Whether a key press is one that a menu item shows for a command. The window acts on those itself, so the menu must
 * let them pass. `registerAccelerator` does that on Linux and Windows; on macOS it must be set at each press.
 */
export function isCommandKey(input: KeyInput, mac: boolean): boolean {
  const held = { Ctrl: input.control, Meta: input.meta, Alt: input.alt, Shift: input.shift };
  return ALL_COMMANDS.some((command) => {
    const modifiers =
      menuKey(command)
        ?.replace('Mod', mac ? 'Meta' : 'Ctrl')
        .split('+') ?? [];
    const sameKey = modifiers.pop()?.toLowerCase() === input.key.replace(/^Arrow/, '').toLowerCase();
    return sameKey && Object.entries(held).every(([name, down]) => modifiers.includes(name) === down);
  });
}

export function menuTemplate(mac: boolean, run: (command: Command) => void): MenuItemConstructorOptions[] {
  const item = (command: Command): MenuItemConstructorOptions => ({
    id: command,
    label: COMMANDS[command].title,
    accelerator: menuKey(command)?.replace('Mod', 'CommandOrControl'),
    registerAccelerator: false,
    click: () => run(command),
  });
  const items = (groups: Command[][]): MenuItemConstructorOptions[] =>
    groups.flatMap((group) => [SEPARATOR, ...group.map(item)]).slice(1);
  const placed: Command[] = Object.values(PLACES).flat(2);

  const menus: MenuItemConstructorOptions[] = [
    { label: '&File', submenu: [...items(PLACES.file), ...(mac ? [] : [SEPARATOR, { role: 'quit' } as const])] },
    // Without it, copy and paste do nothing on macOS.
    { role: 'editMenu' },
    { label: '&Log', submenu: items(PLACES.log) },
    { label: '&Search', submenu: items(PLACES.search) },
    {
      label: '&View',
      submenu: [
        ...ALL_COMMANDS.filter((command) => !placed.includes(command)).map(item),
        SEPARATOR,
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
        SEPARATOR,
        { role: 'reload' },
        { role: 'toggleDevTools' },
      ],
    },
    { label: '&Go', submenu: items(PLACES.go) },
  ];
  const help: MenuItemConstructorOptions = { role: 'help', submenu: items(PLACES.help) };
  // Elsewhere than on macOS the Window menu would take Ctrl+W, which closes a tab.
  return mac ? [{ role: 'appMenu' }, ...menus, { role: 'windowMenu' }, help] : [...menus, help];
}
