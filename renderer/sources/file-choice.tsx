import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import { fileLabels } from './sources.ts';
import './sources.css';

/** Chooses one file of a log that has several. */
export function FileChoice({ tab, source, onChange }: { tab: Tab; source: number; onChange(source: number): void }) {
  const labels = fileLabels(useStore(tab.log));
  if (labels.length < 2) return null;
  return (
    <label className="file-choice">
      In the file
      <select className="select" value={source} onChange={(event) => onChange(Number(event.target.value))}>
        {labels.map((label, slot) => (
          <option key={slot} value={slot}>
            {label}
          </option>
        ))}
      </select>
    </label>
  );
}
