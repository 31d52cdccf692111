import { DayOrderSwitch, FactButton } from '../reading/fact-button.tsx';
import { totalBytes } from '../sources/sources.ts';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import { writeBytes } from '../text/write-number.ts';
import { DisplayZoneButton } from '../time/display-zone-button.tsx';
import { isTimed } from '../time/is-timed.ts';

/** What Kerf found out or guessed about the sources, each thing once. */
export function SourceFacts({ tab }: { tab: Tab }) {
  const { sources } = useStore(tab.log);
  return (
    <div className="status-group status-facts">
      {(['format', 'encoding', 'zone', 'year', 'dayOrder'] as const).map((name) => (
        <FactButton key={name} tab={tab} name={name} />
      ))}
      <DayOrderSwitch tab={tab} />
      {isTimed({ sources }) && <DisplayZoneButton />}
      <span className="wide-only">{writeBytes(totalBytes(sources))}</span>
    </div>
  );
}
