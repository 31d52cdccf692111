import { filesOf, type FileRequest, type Launch } from '../../../../shared/api/launch.ts';
import type { LogState } from '../../../../shared/api/model.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { engine, host } from '../../../platform/engine/connection.ts';
import { Store } from '../../../ui/state/store.ts';

/** Whether the logs named at launch are still opening. Hides the welcome screen, which would only flash. */
export const launching = new Store({ isLaunching: false });

const hasBytes = ({ sources }: LogState): boolean => sources.some(({ bytes }) => bytes > 0);

/** Resolves when the log has data, so never for a pipe that stays empty. */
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

/** Opens the logs on the command line, or else shows the last active tab. Later, opens files that the OS sends. */
export function openLaunches(): void {
  let isLaunched = false;
  host.onLaunch((launch) => {
    isLaunched ||= launch.pipe !== 'implied';
    void openLaunch(launch);
  });
  if (!isLaunched) tabs.showLastActive();
}
