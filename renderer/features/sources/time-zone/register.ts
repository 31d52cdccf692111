import { registerTabCommands, withTimestamps } from '../../../model/tabs/tab-commands.ts';
import { statusSettings } from '../../layout/regions.tsx';
import { DisplayZoneButton, displayZonePopover } from './display-zone-button.tsx';

registerTabCommands({ displayZone: withTimestamps(() => displayZonePopover.show()) });
statusSettings.add(DisplayZoneButton, { order: 20 });
