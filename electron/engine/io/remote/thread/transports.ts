import type { RemoteScheme } from '../../../../../shared/source/remote-address.ts';
import type { CreateTransport } from '../base/transport.ts';

/** Each is loaded only when it is used. */
export const TRANSPORTS: Record<RemoteScheme, () => Promise<{ createTransport: CreateTransport }>> = {
  ssh: () => import('../ssh/ssh-transport.ts'),
  'ssh+sudo': () => import('../ssh/ssh-transport.ts'),
  http: () => import('../http/http-transport.ts'),
  https: () => import('../http/http-transport.ts'),
  s3: () => import('../s3/s3-transport.ts'),
};
