import { SquareTerminal } from 'lucide-react';
import { OUTPUT_FORMATS } from '../../../../shared/api/export-model.ts';
import { describeView, writeViewCount } from '../../../model/log/describe-view.ts';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { Contents, Region, type TabProps } from '../../layout/region.tsx';
import { exportSettings, OUTPUT_FORMAT_LABELS, takesGzip } from './export-settings.ts';
import { RedactionPreview } from './redaction-preview.tsx';
import { S3Options } from './s3-target.tsx';
import { exportDialog, useExportForm } from './use-export-form.ts';
import './save.css';

/** Buttons for other destinations, shown before Save. */
export const destinationButtons = new Region();

export function Segment(props: { group: string; title: string; checked: boolean; choose(): void }) {
  const { group, title, checked, choose } = props;
  return (
    <label>
      <input type="radio" name={group} checked={checked} data-autofocus={checked || undefined} onChange={choose} />
      {title}
    </label>
  );
}

export function ExportDialog({ tab }: TabProps) {
  const { choice, scan, selection, savesAll, setSavesAll, run, count, name, save, copy } = useExportForm(tab);
  const { form: format, gzip, redact, withSource } = choice;
  const isMerged = useStore(tab.log, ({ sources }) => sources.length > 1);
  return (
    <Dialog overlay={exportDialog} title="Export" width={640}>
      <form className="stack export" onSubmit={save}>
        {selection && (
          <div className="export-segments" role="radiogroup" aria-label="Entries">
            <Segment group="entries" title="The selection" checked={!savesAll} choose={() => setSavesAll(false)} />
            <Segment
              group="entries"
              title={describeView(tab.view.state)}
              checked={savesAll}
              choose={() => setSavesAll(true)}
            />
          </div>
        )}
        <div
          className="export-segments"
          role="radiogroup"
          aria-label="Output format"
          aria-describedby="output-format-text"
        >
          {OUTPUT_FORMATS.map((each) => (
            <Segment
              key={each}
              group="form"
              title={OUTPUT_FORMAT_LABELS[each].title}
              checked={each === format}
              choose={() => exportSettings.change({ form: each })}
            />
          ))}
        </div>
        <p id="output-format-text" className="muted">
          {format === 'raw' && redact
            ? 'The original lines, but for what is redacted.'
            : OUTPUT_FORMAT_LABELS[format].text}
        </p>
        <label className="export-option">
          <input
            type="checkbox"
            disabled={!takesGzip(format)}
            checked={gzip && takesGzip(format)}
            onChange={() => exportSettings.change({ gzip: !gzip })}
          />
          Compress with gzip
        </label>
        {(isMerged || withSource) && format === 'raw' && (
          <label className="export-option">
            <input
              type="checkbox"
              checked={withSource}
              onChange={() => exportSettings.change({ withSource: !withSource })}
            />
            Start each line with its source
          </label>
        )}
        <S3Options choice={choice} />
        <label className="export-option">
          <input type="checkbox" checked={redact} onChange={() => exportSettings.change({ redact: !redact })} />
          Redact addresses, card numbers, user names and secrets
        </label>
        {redact && scan && <RedactionPreview view={scan.id} run={run} />}
        <div className="button-row">
          <span className="muted ellipsis">
            {count !== null && `${writeViewCount(count, scan)} as `}
            {name}
          </span>
          <button type="button" className="button" disabled={run !== undefined} onClick={copy}>
            <SquareTerminal size={14} /> Copy as command
          </button>
          <Contents of={destinationButtons} tab={tab} />
          <button className="button primary">Save</button>
        </div>
      </form>
    </Dialog>
  );
}
