import type { Tab } from '../../../model/tab/tab.ts';
import { writeClipboard } from '../../../platform/clipboard.ts';
import { reportError } from '../../../platform/stores/notices.ts';
import { tabLayers } from '../../layout/regions.tsx';
import { RowMenu } from './row-menu.tsx';
import { rowMenuItems, type MenuItem } from './row-menu-items.ts';

function copyItem(tab: Tab): MenuItem {
  const selected = getSelection()?.toString() ?? '';
  const run = selected === '' ? () => tab.selection.copy() : () => writeClipboard(selected).catch(reportError);
  return { title: 'Copy', chord: 'Mod+C', run };
}

rowMenuItems.add(copyItem, { order: 10 });
tabLayers.add(RowMenu);
