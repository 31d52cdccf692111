import { COMMANDS, type Command } from '../../shared/api/commands.ts';
import { reportError } from '../notices/notices.ts';
import { selectedText, textOf } from '../requests/selected-text.ts';
import { writeClipboard } from '../selection/clipboard.ts';
import { runCommand } from '../shortcuts/run-command.ts';
import type { Tab } from '../tabs/tab.ts';

export interface MenuItem {
  title: string;
  chord?: string;
  run(): unknown;
}

const LONGEST_QUOTE = 24;

const quote = (text: string): string => `“${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}”`;

function itemOf(command: Command, own: Partial<MenuItem> = {}): MenuItem {
  const { title, keys } = COMMANDS[command];
  return { title, chord: keys[0], run: () => runCommand(command), ...own };
}

/** What can be done with the current entry. The selected text is taken now, since the menu's focus may clear it. */
export function rowMenuItems(tab: Tab): MenuItem[] {
  const { current } = tab.selection.state;
  const { query, grouping, scan } = tab.view.state;
  const choice = selectedText(current);
  const selected = getSelection()?.toString() ?? '';
  const id = tab.requests.idAtHand();
  const copy = selected === '' ? () => tab.selection.copy() : () => writeClipboard(selected).catch(reportError);
  return [
    { title: 'Copy', chord: 'Mod+C', run: copy },
    itemOf('note'),
    query !== '' && !grouping && itemOf('showContext'),
    tab.context.state.shownIn === scan?.id && itemOf('hideContext'),
    id &&
      itemOf('everythingWith', {
        title: `Show everything with ${id.field === undefined ? '' : `${id.field} `}${quote(String(id.value))}`,
        run: () => tab.requests.showEverythingWith(id),
      }),
    typeof current?.time === 'number' && itemOf('elapsedFromHere'),
    itemOf(
      'makeField',
      choice
        ? { title: `Make a field of ${quote(textOf(choice))}…`, run: () => tab.requests.askToExtract(choice) }
        : {},
    ),
    itemOf('group'),
  ].filter((item) => typeof item === 'object' && item !== null);
}
