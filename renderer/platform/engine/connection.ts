import { EngineClient } from '../../../shared/api/client.ts';
import { Store } from '../../ui/state/store.ts';
import { connectHost } from '../host/connect-host.ts';

export const host = await connectHost();
export const engine = new EngineClient(host.channel);

export const connection = new Store({ isLost: false });

engine.onClose(() => connection.api.setState({ isLost: true }));
