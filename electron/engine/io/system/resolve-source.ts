import { resolve } from 'node:path';
import { isAddress } from '../../../../shared/source/source-address.ts';

/** The absolute path of a local source. A remote one's address stays as it is. */
export const resolveSource = (path: string): string => (isAddress(path) ? path : resolve(path));
