import { ChevronDown, ChevronRight } from 'lucide-react';
import { useState } from 'react';
import type { SetState, SourceState } from '../../../../shared/api/model.ts';
import { readSignedDuration } from '../../../../shared/time/duration.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import { colourOf, totalBytes } from '../../../model/log/log-state.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { ErrorMessage } from '../../../ui/controls/error-message.tsx';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import { counted, writeBytes } from '../../../ui/text/write-number.ts';
import { showOnly, switchSets } from './sources.ts';
import { writeShift } from './write-shift.ts';

function useShiftInput(tab: Tab, set: number, shift: Micros | undefined) {
  const [typed, setTyped] = useState<string | null>(null);
  const [error, setError] = useState<string | null>(null);

  function type(text: string): void {
    setTyped(text);
    setError(null);
  }

  function commit(): void {
    if (typed === null) return;
    const newShift = /^\s*[+-]?0*\s*$/.test(typed) ? 0 : readSignedDuration(typed);
    if (newShift === null) return setError('Write the offset with a unit, like +1.5s, -2m or +1h 30m.');
    if (newShift === (shift ?? 0)) return setTyped(null);
    void tab.parseSettings.change([set], { shift: newShift || undefined });
  }

  return { text: typed ?? writeShift(shift), error, type, commit };
}

interface Props {
  tab: Tab;
  id: number;
  set: SetState;
  files: SourceState[];
  on: boolean;
}

function FileList({ files }: { files: SourceState[] }) {
  return (
    <ul className="source-files">
      {files.map(({ lineage, path, formatTitle, encoding, zone, zoneAssumed, bytes }) => (
        <li key={lineage}>
          <span className="mono">{path}</span>
          <span>
            {[formatTitle, encoding.toUpperCase(), ...(zoneAssumed ? [zone] : []), writeBytes(bytes)].join(' · ')}
          </span>
        </li>
      ))}
    </ul>
  );
}

export function SourceItem({ tab, id, set, files, on }: Props) {
  const [unfolded, setUnfolded] = useState(false);
  const shift = useShiftInput(tab, id, set.wishes.shift);
  const formats = [...new Set(files.map(({ formatTitle }) => formatTitle))].join(', ');
  const bytes = totalBytes(files);
  const Chevron = unfolded ? ChevronDown : ChevronRight;
  return (
    <li data-colour={colourOf(id)}>
      <div className="source-line">
        <label title={set.name}>
          <input type="checkbox" role="switch" checked={on} onChange={() => switchSets(tab, [id], !on)} />
          <span className="ellipsis">{set.name}</span>
        </label>
        <button className="chip source-only" aria-label={`Only ${set.name}`} onClick={() => showOnly(tab, id)}>
          Only
        </button>
        <span className="ellipsis muted" title={formats}>
          {formats}
        </span>
        <button className="chip" aria-expanded={unfolded} onClick={() => setUnfolded(!unfolded)}>
          <Chevron size={12} /> {set.stream ? 'Stream' : counted(files.length, 'file', 'files')}, {writeBytes(bytes)}
        </button>
        <div className="text-box">
          <TextInput
            aria-label={`Clock offset of ${set.name}`}
            aria-invalid={shift.error !== null}
            title="Added to every timestamp of this source, as in +1.5s or -2m"
            placeholder="+0s"
            disabled={!files.some(({ timed }) => timed)}
            value={shift.text}
            onText={shift.type}
            onBlur={shift.commit}
            onKeyDown={({ key }) => key === 'Enter' && shift.commit()}
          />
        </div>
      </div>
      <ErrorMessage>{shift.error}</ErrorMessage>
      {unfolded && <FileList files={files} />}
    </li>
  );
}
