import { likeliestId } from '../../../../shared/query/id-fields.ts';
import { ChartNoAxesGantt } from 'lucide-react';
import type { Tab } from '../../../model/tab/tab.ts';
import { registerTabCommands, withTimestamps } from '../../../model/tabs/tab-commands.ts';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { registerTabDialog } from '../../layout/regions.tsx';
import { fieldButtons, type FieldProps } from '../../table/entry/field-row.tsx';
import { commandItem, rowMenuItems, type MenuItem } from '../../table/row-menu/row-menu-items.ts';
import { traceAt, waterfallDialog, waterfallOf } from './trace.ts';
import { WaterfallDialog } from './waterfall-dialog.tsx';

function WaterfallButton({ tab, name, value, tabIndex }: FieldProps) {
  if (likeliestId([name]) === undefined) return null;
  const open = (): void => waterfallOf(tab).open(traceAt(tab, { value, field: name }));
  return (
    <IconButton
      icon={ChartNoAxesGantt}
      label={`Show the waterfall of this ${name}`}
      tabIndex={tabIndex}
      onClick={open}
    />
  );
}

function waterfallItem(tab: Tab): MenuItem | null {
  const trace = typeof tab.selection.state.current?.time === 'number' ? traceAt(tab) : null;
  return trace && commandItem('waterfall', { run: () => waterfallOf(tab).open(trace) });
}

registerTabCommands({ waterfall: withTimestamps((tab) => waterfallOf(tab).open()) });
registerTabDialog(waterfallDialog, WaterfallDialog);
fieldButtons.add(WaterfallButton);
rowMenuItems.add(waterfallItem, { order: 55 });
