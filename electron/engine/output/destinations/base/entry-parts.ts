// Parts of an entry in the shapes that several log stores want.
import { hostname } from 'node:os';
import { SECOND, type Micros } from '../../../../../shared/time/micros.ts';
import type { DestinationOptions, OutgoingEntry } from './destination.ts';

const MACHINE = hostname();

/** The host that wrote the entry. A received message that names no host is its sender's, not this machine's. */
export function hostOf({ fields }: OutgoingEntry, { host }: DestinationOptions): string {
  const sender = fields.has('received') && fields.has('transport') ? fields.get('sender') : undefined;
  return String(host || fields.get('host') || fields.get('hostname') || sender || MACHINE);
}

/** Seconds since 1970, as a JSON number. */
export const epochSeconds = (time: Micros): string => (time / SECOND).toFixed(6);
