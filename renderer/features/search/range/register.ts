import { registerTabCommands, withTimestamps } from '../../../model/tabs/tab-commands.ts';
import { toolbarItems } from '../../layout/regions.tsx';
import { RangePicker } from './range-picker.tsx';
import { rangePopover } from './use-range-form.ts';

registerTabCommands({
  chooseRange: withTimestamps(() => rangePopover.show()),
  clearRange: (tab) => tab.view.change({ range: null }),
});

toolbarItems.add(RangePicker, { order: 50 });
