import { useMemo } from 'react';
import type { TypedTime } from '../../../../shared/api/model.ts';
import { writeTime } from '../../../model/log/write-time.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { useStore } from '../../../ui/state/store.ts';
import { useAsync } from '../../../ui/state/use-async.ts';

/** Null while the text does not parse; an incomplete time is not reported as an error. */
export function useTypedTime(tab: Tab, text: string): TypedTime | null {
  const load = useMemo(
    () => (text.trim() === '' ? null : (signal: AbortSignal) => tab.navigation.readTime(text, signal)),
    [tab, text],
  );
  return useAsync(load).value;
}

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
