import { onLoad } from '../../../platform/startup.ts';
import { windowLayers } from '../../layout/regions.tsx';
import { FirstPrompt } from './prompt-dialog.tsx';
import { prompts } from './prompts.ts';

windowLayers.add(FirstPrompt);
// Before any log is opened, as its login may need a prompt.
onLoad.add(async () => prompts.watch());
