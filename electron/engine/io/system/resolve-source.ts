import { resolve } from 'node:path';
import { isRemoteAddress } from '../../../../shared/source/remote-address.ts';

/** The absolute path of a local source. A remote one's address stays as it is. */
export const resolveSource = (path: string): string => (isRemoteAddress(path) ? path : resolve(path));
