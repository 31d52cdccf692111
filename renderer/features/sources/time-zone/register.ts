import { registerTabCommands, withTimes } from '../../../model/tabs/tab-commands.ts';
import { statusSettings } from '../../layout/regions.tsx';
import { DisplayZoneButton, displayZonePopover } from './display-zone-button.tsx';

registerTabCommands({ displayZone: withTimes(() => displayZonePopover.show()) });
statusSettings.add(DisplayZoneButton, { order: 20 });
