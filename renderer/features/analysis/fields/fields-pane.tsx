import { ChevronDown, ChevronRight, Search } from 'lucide-react';
import { useState } from 'react';
import type { FieldCounts } from '../../../../shared/api/stats-model.ts';
import { includesIgnoringCase } from '../../../../shared/text/fold-case.ts';
import { Placeholder } from '../../../ui/controls/placeholder.tsx';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import { WorkFooter } from '../../../ui/controls/work-footer.tsx';
import { showHidden } from '../../../ui/text/show-hidden.ts';
import { counted } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import type { Pane } from '../../layout/side-panel-state.ts';
import { FieldValues } from './field-values.tsx';
import { useFields } from './use-fields.ts';
import { writeRoughly } from '../../../ui/text/write-figure.ts';
import './fields.css';

/** A list longer than this gets a search box. */
const SHORT_LIST = 12;

const writeDistinct = ({ distinct, floor }: FieldCounts): string =>
  floor > 0 ? `about ${writeRoughly(distinct)} values` : counted(distinct, 'value', 'values');

function FieldsPane({ tab }: TabProps) {
  const { names, open, countsOf, fresh, done, error, isStopped, toggle, stopOrResume } = useFields(tab);
  const [typed, setTyped] = useState('');
  const listed = names.filter((name) => includesIgnoringCase(name, typed.trim()));
  if (names.length === 0) {
    return (
      <Placeholder title="No fields">
        The entries of this log have no level, parsed fields or key=value pairs.
      </Placeholder>
    );
  }
  return (
    <>
      {(names.length > SHORT_LIST || typed !== '') && (
        <label className="text-box fields-search">
          <Search size={13} />
          <TextInput aria-label="Find a field" placeholder="Find a field" value={typed} onText={setTyped} />
        </label>
      )}
      <div className="fields" aria-busy={done < 1 && !isStopped} data-stale={!fresh}>
        {error && (
          <p className="field-note error-text" role="alert">
            {error.message}
          </p>
        )}
        {listed.length === 0 && <p className="field-note">No matching fields.</p>}
        {listed.map((name) => {
          const isOpen = open.includes(name);
          const counts = isOpen ? countsOf(name) : null;
          const Chevron = isOpen ? ChevronDown : ChevronRight;
          return (
            <div key={name} className="field-section" role="group" aria-label={name}>
              <button className="field-heading" aria-expanded={isOpen} onClick={() => toggle(name)}>
                <Chevron size={13} />
                <span className="ellipsis">{showHidden(name)}</span> {counts && <small>{writeDistinct(counts)}</small>}
              </button>
              {counts && <FieldValues tab={tab} counts={counts} />}
            </div>
          );
        })}
      </div>
      {(done < 1 || isStopped) && (
        <WorkFooter
          work="Counting"
          done={done}
          isRunning={!isStopped}
          action={isStopped ? 'Resume' : 'Stop'}
          onAction={stopOrResume}
        />
      )}
    </>
  );
}

export const fieldsPane: Pane = { id: 'fields', title: 'Fields', Body: FieldsPane, isWide: false };
