import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { notify } from '../../../platform/stores/notices.ts';
import { statusItems } from '../../layout/regions.tsx';
import { Warnings, warningsPopover } from './warnings.tsx';

registerTabCommands({
  warnings: (tab) => (tab.log.state.warnings.length > 0 ? warningsPopover.show() : notify('There are no warnings.')),
});

statusItems.add(Warnings, { order: 10 });
