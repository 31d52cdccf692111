import { ChevronDown, ChevronRight } from 'lucide-react';
import { useState } from 'react';
import type { SetState, SourceState } from '../../shared/api/model.ts';
import { ErrorMessage } from '../controls/error-message.tsx';
import { TextInput } from '../controls/text-input.tsx';
import type { Tab } from '../tabs/tab.ts';
import { counted, writeBytes } from '../text/write-number.ts';
import { colourOf, showOnly, switchSets, totalBytes } from './sources.ts';
import { useShiftInput } from './use-shift-input.ts';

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
            title="Added to every time of this source, as in +1.5s or -2m"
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
