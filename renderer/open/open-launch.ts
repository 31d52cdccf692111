import { filesOf, type FileRequest, type Launch } from '../../shared/api/launch.ts';
import type { LogState } from '../../shared/api/model.ts';
import { engine } from '../app/connection.ts';
import { screenState } from '../app/screen-state.ts';
import { tabs } from '../tabs/tabs.ts';

const hasBytes = ({ sources }: LogState): boolean => sources.some(({ bytes }) => bytes > 0);

/** Never settles for a pipe that stays empty. */
async function whenFilled(files: FileRequest): Promise<void> {
  const log = await engine.call('openLog', files);
  if (!hasBytes(log)) {
    await new Promise<void>((resolve) => {
      const stopListening = engine.onEvent((event) => {
        if (event.kind !== 'log' || event.state.id !== log.id || !hasBytes(event.state)) return;
        stopListening();
        resolve();
      });
    });
  }
  await engine.call('closeLog', { log: log.id });
}

/** Takes only the files of a launch, which is replayed on each reload. */
export async function openLaunch(launch: Launch): Promise<void> {
  const files = filesOf(launch);
  if (launch.pipe === 'implied') await whenFilled(files);
  screenState.setLaunching(true);
  const tab = await tabs.openMerged(files);
  screenState.setLaunching(false);
  if (launch.pipe) tab?.follow.resume();
}
