import type { Micros } from '../../../../shared/time/micros.ts';
import { timeParts } from '../../../model/log/write-time.ts';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { useStore } from '../../../ui/state/store.ts';

export function FiringTime({ time }: { time: Micros }) {
  const { date, clock } = timeParts(time, useStore(displayZone), 0);
  return <time title={`${date} ${clock}`}>{clock}</time>;
}
