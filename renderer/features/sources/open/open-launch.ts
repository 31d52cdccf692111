import { filesOf, type FileRequest, type Launch } from '../../../../shared/api/launch.ts';
import type { LogState } from '../../../../shared/api/model.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { engine, host } from '../../../platform/engine/connection.ts';
import { Store } from '../../../ui/state/store.ts';

/** Whether logs named at the start are still opening. The welcome screen would only flash by. */
export const launching = new Store({ isLaunching: false });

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
async function openLaunch(launch: Launch): Promise<void> {
  const files = filesOf(launch);
  if (launch.pipe === 'implied') await whenFilled(files);
  launching.api.setState({ isLaunching: true });
  const tab = await tabs.openMerged(files);
  launching.api.setState({ isLaunching: false });
  if (launch.pipe) tab?.follow.resume();
}

/** Opens what the command line names, or else shows the tab that was active last; then opens what the system sends. */
export function openLaunches(): void {
  let isLaunched = false;
  host.onLaunch((launch) => {
    isLaunched ||= launch.pipe !== 'implied';
    void openLaunch(launch);
  });
  if (!isLaunched) tabs.showLastActive();
}
