import { useEffect, useMemo, useRef } from 'react';
import type { EntryDetail, Field } from '../../../../shared/api/model.ts';
import { readStyles } from '../../../../shared/text/ansi-styles.ts';
import { includesIgnoringCase } from '../../../../shared/text/fold-case.ts';
import { useStore } from '../../../ui/state/store.ts';
import { writeCount } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import { columnsOf } from '../columns/columns.ts';
import { scoreOf } from '../columns/field-layout.ts';
import { FieldActions, FieldRow } from './field-row.tsx';
import { splitTrace } from './pretty/stack-frames.ts';
import { TextSection } from './text-section.tsx';
import { useFieldTree } from './use-field-tree.ts';
import { useHighlights } from './use-highlights.ts';

/** Any escape but those that set a style or clear the rest of the line. */
const OTHER_ESCAPE = /\x1b(?!\[[\d;:]*m|\[0?K)/;

/** Colour codes are rendered. Text with any other escape sequence is shown raw, so that nothing in it is hidden. */
const drawn = (raw: string) => (OTHER_ESCAPE.test(raw) ? { plain: raw, spans: [] } : readStyles(raw));

const isTrace = ([, value]: Field): boolean => typeof value === 'string' && splitTrace(value) !== null;

function FieldTree({ tab, fields, raw, search }: TabProps & { fields: readonly Field[]; raw: string; search: string }) {
  const highlights = useHighlights(tab);
  const { rows, current, visit, onKeyDown, remaining, showMore } = useFieldTree(fields, raw, search);
  if (fields.length === 0) return null;
  return (
    <div className="entry-section entry-fields">
      <div className="entry-heading">
        <h3>Fields</h3>
      </div>
      {rows.length === 0 ? (
        <p className="muted">No field has that in its name or value.</p>
      ) : (
        <div className="entry-tree" role="tree" aria-label="Fields" onKeyDown={onKeyDown}>
          {rows.map((row, index) => (
            <FieldRow
              key={row.node.id}
              tab={tab}
              {...row}
              search={search}
              highlighted={highlights.get(row.node.fieldName ?? '')}
              isCurrent={index === current}
              onFocus={() => visit(row.node.id)}
            />
          ))}
        </div>
      )}
      {remaining > 0 && (
        <button className="chip" onClick={showMore}>
          Show more ({writeCount(remaining)} left)
        </button>
      )}
    </div>
  );
}

export function EntryBody({ tab, entry, search }: TabProps & { entry: EntryDetail; search: string }) {
  const scores = useStore(columnsOf(tab), ({ fieldLayout }) => fieldLayout.scores);
  const highlights = useHighlights(tab);
  const raw = useMemo(() => drawn(entry.raw), [entry]);
  const { traces, fields } = useMemo(() => {
    const found = entry.fields.filter(isTrace);
    const others = entry.fields.filter((field) => !found.includes(field) && !(entry.level && field[0] === 'level'));
    others.sort((a, b) => scoreOf(b, scores) - scoreOf(a, scores));
    return { traces: found, fields: entry.level ? [['level', entry.level] as const, ...others] : others };
  }, [entry, scores]);
  const body = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (search !== '') body.current?.querySelector('mark')?.scrollIntoView({ block: 'nearest' });
  }, [search]);
  return (
    <div ref={body} className="entry-body entry-sections">
      <div>
        {entry.cut && <p className="entry-note">This long entry is truncated. Save slice writes all of it.</p>}
        {entry.message !== '' && (
          <TextSection
            title="Message"
            name="the message"
            text={entry.message}
            spans={entry.styles}
            highlighted={highlights.get('message')}
            search={search}
            startsPretty
          />
        )}
        {traces
          .filter((field) => field.some((part) => includesIgnoringCase(String(part), search)))
          .map(([name, value]) => (
            <TextSection
              key={name}
              title={name}
              name={name}
              text={String(value)}
              highlighted={highlights.get(name)}
              search={search}
              startsPretty
            >
              <FieldActions tab={tab} name={name} value={value} />
            </TextSection>
          ))}
      </div>
      <FieldTree tab={tab} fields={fields} raw={entry.raw} search={search} />
      <TextSection
        title="Raw text"
        name="the raw text"
        text={entry.raw}
        {...raw}
        search={search}
        startsPretty={false}
      />
    </div>
  );
}
