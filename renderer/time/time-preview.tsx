import type { TypedTime } from '../../shared/api/model.ts';
import { useStore } from '../state/store.ts';
import { displayZone } from './display-zone.ts';
import { writeTime } from './write-time.ts';

/** How a typed time was understood, or else the hint. */
export function TimePreview({ time, hint }: { time: TypedTime | null; hint: string }) {
  const zone = useStore(displayZone);
  if (!time) return <p className="muted">{hint}</p>;
  return (
    <p>
      <span className="mono">{writeTime(time.time, zone)}</span> {zone.name}
      <br />
      <span className="muted">Read as {time.readAs}</span>
    </p>
  );
}
