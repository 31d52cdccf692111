import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { notify } from '../../../platform/stores/notices.ts';
import { strips } from '../../layout/regions.tsx';
import { fetchRemote } from './fetch-remote.ts';
import { RemoteStrips } from './remote-strips.tsx';

registerTabCommands({
  fetchRemote(tab) {
    const { requestedBytes = 0, unindexedBytes = 0 } = tab.log.state.remote ?? {};
    if (requestedBytes + unindexedBytes === 0) notify('This tab has nothing more to fetch.');
    else fetchRemote(tab, requestedBytes === 0);
  },
});

strips.add(RemoteStrips, { order: 11 });
