import { REPORT_FORMATS } from '../../../../shared/api/export-model.ts';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { ErrorMessage } from '../../../ui/controls/error-message.tsx';
import { countedEntries } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import { Segment } from '../../output/save/export-dialog.tsx';
import { exportSettings } from '../../output/save/export-settings.ts';
import { REPORT_LABELS, shareDialog, useShareForm } from './use-share-form.ts';

const MAX_PREVIEW_LENGTH = 30_000;

export function ShareDialog({ tab }: TabProps) {
  const form = useShareForm(tab);
  const { sharesBookmarks, setSharesBookmarks, format, redact, preview, error } = form;
  return (
    <Dialog overlay={shareDialog} title="Share findings" width={640}>
      <form className="stack export" onSubmit={form.save}>
        {form.bookmarks > 0 && (
          <div className="export-segments" role="radiogroup" aria-label="Entries">
            <Segment
              group="entries"
              title="The bookmarks"
              checked={sharesBookmarks}
              choose={() => setSharesBookmarks(true)}
            />
            <Segment
              group="entries"
              title="The selection"
              checked={!sharesBookmarks}
              choose={() => setSharesBookmarks(false)}
            />
          </div>
        )}
        <div className="export-segments" role="radiogroup" aria-label="Output format" aria-describedby="report-text">
          {REPORT_FORMATS.map((each) => (
            <Segment
              key={each}
              group="format"
              title={REPORT_LABELS[each].title}
              checked={each === format}
              choose={() => form.setFormat(each)}
            />
          ))}
        </div>
        <p id="report-text" className="muted">
          {REPORT_LABELS[format].text}
        </p>
        <label className="export-option">
          <input type="checkbox" checked={redact} onChange={() => exportSettings.change({ redact: !redact })} />
          Redact addresses, card numbers, user names and secrets
        </label>
        <section
          className="redaction-preview report-preview"
          aria-label="Preview"
          aria-busy={!preview && !error}
          tabIndex={0}
        >
          {preview && (
            <pre>
              {preview.text.slice(0, MAX_PREVIEW_LENGTH)}
              {preview.text.length > MAX_PREVIEW_LENGTH && '…'}
            </pre>
          )}
        </section>
        {redact && (
          <p className="muted">
            Redaction matches value patterns and field names, so review the result before you share it.
          </p>
        )}
        <div className="button-row">
          {error ? (
            <ErrorMessage>{error}</ErrorMessage>
          ) : (
            <span className="muted">{preview && countedEntries(preview.entries)}</span>
          )}
          <button type="button" className="button" disabled={Boolean(error)} onClick={form.copy}>
            Copy
          </button>
          <button className="button primary" disabled={Boolean(error)}>
            Save
          </button>
        </div>
      </form>
    </Dialog>
  );
}
