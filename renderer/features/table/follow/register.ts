import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { paneLayers, toolbarItems } from '../../layout/regions.tsx';
import { FollowButton, FollowPill } from './follow-buttons.tsx';

registerTabCommands({ follow: (tab) => tab.follow.toggle() });
toolbarItems.add(FollowButton, { order: 60 });
paneLayers.add(FollowPill);
