import { expect, test } from 'vitest';
import { shortcutGroups } from '../../../../../renderer/features/workspace/shortcuts/shortcut-groups.ts';
import { COMMANDS } from '../../../../../shared/api/commands.ts';

test('every command with keys is listed once, in a group that can be taken in at a glance', () => {
  const groups = shortcutGroups();
  const listed = groups.flatMap(({ shortcuts }) => shortcuts);
  for (const command of Object.values(COMMANDS))
    expect(
      listed.filter((each) => each === command),
      command.title,
    ).toHaveLength(command.keys.length > 0 ? 1 : 0);
  expect(groups.filter(({ shortcuts }) => shortcuts.length === 0 || shortcuts.length > 14)).toEqual([]);
});
