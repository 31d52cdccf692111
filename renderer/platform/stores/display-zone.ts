import { localZone, zoneNamed, type Zone } from '../../../shared/time/zone.ts';
import { Store } from '../../ui/state/store.ts';
import { settings } from './settings.ts';

// Read once, because getting the local zone's name initialises Intl each time.
const { name, offsetAt } = localZone();
export const LOCAL_ZONE: Zone = { name, offsetAt };

export function knownZone(zoneName: string): Zone | null {
  try {
    return zoneNamed(zoneName);
  } catch {
    return null;
  }
}

/** The zone in which the window writes every time and reads typed ones. */
export const displayZone = new Store<Zone>(LOCAL_ZONE);

settings.subscribe(({ displayZone: chosen }, before) => {
  if (chosen === before.displayZone) return;
  const zone = (chosen === null ? null : knownZone(chosen)) ?? LOCAL_ZONE;
  displayZone.api.setState({ name: zone.name, offsetAt: zone.offsetAt });
});
