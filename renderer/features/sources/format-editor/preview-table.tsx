import { memo, useState } from 'react';
import type { PreviewLine } from '../../../../shared/api/format-model.ts';
import type { Zone } from '../../../../shared/time/zone.ts';
import { fractionDigitsOf, timeParts, type FractionDigits } from '../../../model/log/write-time.ts';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { useStore } from '../../../ui/state/store.ts';
import { showHidden } from '../../../ui/text/show-hidden.ts';
import { counted } from '../../../ui/text/write-number.ts';

const MAX_FIELD_COLUMNS = 6;

const isProblem = ({ kind }: PreviewLine): boolean => kind === 'unmatched' || kind === 'untimed';

/** The fields that most entries have. Others follow the message. */
function commonFields(lines: readonly PreviewLine[]): string[] {
  const entries = lines.flatMap(({ entry }) => entry ?? []);
  const counts = new Map<string, number>();
  for (const [name] of entries.flatMap(({ fields }) => fields)) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts.keys()].filter((name) => 2 * counts.get(name)! >= entries.length).slice(0, MAX_FIELD_COLUMNS);
}

function PreviewRow(props: { line: PreviewLine; columns: string[]; zone: Zone; digits: FractionDigits }) {
  const {
    line: { kind, text, entry },
    columns,
    zone,
    digits,
  } = props;
  if (!entry) {
    return (
      <tr data-kind={kind}>
        <td className="preview-status">{kind === 'unmatched' ? 'No match' : 'Continues'}</td>
        <td colSpan={columns.length + 2} className="preview-rest">
          {showHidden(text)}
        </td>
      </tr>
    );
  }
  const fields = new Map(entry.fields);
  const time = entry.time === null ? null : timeParts(entry.time, zone, digits);
  return (
    <tr data-kind={kind} data-level={entry.level} title={text}>
      {time && (
        <td>
          <span className="muted">{time.date}</span> {time.clock}
          {time.fraction}
        </td>
      )}
      {!time && <td className="preview-status">{kind === 'untimed' && 'Invalid timestamp'}</td>}
      <td className="preview-level">{entry.level?.toUpperCase()}</td>
      {columns.map((name) => (
        <td key={name} className="preview-field">
          {showHidden(String(fields.get(name) ?? ''))}
        </td>
      ))}
      <td className="preview-rest">
        {showHidden(entry.message)}
        <span className="muted">
          {entry.fields.map(([name, value]) => (columns.includes(name) ? '' : showHidden(`  ${name}=${value}`)))}
        </span>
      </td>
    </tr>
  );
}

function summaryOf(lines: readonly PreviewLine[], name: string): string {
  const count = (kind: PreviewLine['kind']): number => lines.filter((line) => line.kind === kind).length;
  const parts = [
    counted(count('entry'), 'entry', 'entries'),
    count('continuation') > 0 && counted(count('continuation'), 'continuation', 'continuations'),
    count('untimed') > 0 && `${count('untimed')} with an invalid timestamp`,
    count('unmatched') > 0 && `${count('unmatched')} with no match`,
  ];
  return `${counted(lines.length, 'line', 'lines')} from across ${name}: ${parts.filter(Boolean).join(', ')}`;
}

export const PreviewTable = memo(function PreviewTable(props: {
  lines: readonly PreviewLine[];
  name: string;
  isOutdated: boolean;
}) {
  const { lines, name, isOutdated } = props;
  const zone = useStore(displayZone);
  const [onlyProblems, setOnlyProblems] = useState(false);
  const columns = commonFields(lines);
  const digits = Math.max(0, ...lines.map(({ entry }) => fractionDigitsOf(entry?.time ?? 0))) as FractionDigits;
  const shown = onlyProblems ? lines.filter(isProblem) : lines;
  return (
    <section className="format-preview" aria-label="Preview">
      <div className="preview-heading">
        <h3>Preview</h3>
        <p className={lines.some(isProblem) ? 'preview-summary' : 'muted'} aria-live="polite">
          {isOutdated ? 'Showing the last valid version' : summaryOf(lines, name)}
        </p>
        <label>
          <input type="checkbox" checked={onlyProblems} onChange={({ target }) => setOnlyProblems(target.checked)} />
          Only lines that don’t match
        </label>
      </div>
      <div className="preview-lines" role="group" aria-label="Sampled lines" tabIndex={0}>
        <table>
          <thead>
            <tr>
              {['Time', 'Level', ...columns, 'Message'].map((title, index) => (
                <th key={index}>{title}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((line) => (
              <PreviewRow key={line.offset} {...{ line, columns, zone, digits }} />
            ))}
          </tbody>
        </table>
        {shown.length === 0 && (
          <p className="muted">{lines.length > 0 ? 'Every sampled line matches.' : 'The log is empty.'}</p>
        )}
      </div>
    </section>
  );
});
