import { useCallback, useState } from 'react';
import type { PreviewPart, RedactionPreview as Preview } from '../../../../shared/api/export-model.ts';
import type { CursorRange } from '../../../../shared/api/model.ts';
import { SENSITIVE_KINDS } from '../../../../shared/redact/span.ts';
import { withoutAnsi } from '../../../../shared/text/ansi.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { ErrorMessage } from '../../../ui/controls/error-message.tsx';
import { useAsync } from '../../../ui/state/use-async.ts';
import { showHidden } from '../../../ui/text/show-hidden.ts';
import { counted, countedEntries } from '../../../ui/text/write-number.ts';
import { RedactionRules } from './redaction-rules.tsx';

const NOUNS = {
  email: ['e-mail address', 'e-mail addresses'],
  ip: ['IP address', 'IP addresses'],
  mac: ['MAC address', 'MAC addresses'],
  card: ['card number', 'card numbers'],
  user: ['user name', 'user names'],
  secret: ['secret', 'secrets'],
} as const;

function summaryOf({ found, sampled }: Preview): string {
  if (sampled === 0) return 'There are no entries to redact.';
  const counts = SENSITIVE_KINDS.flatMap((kind) =>
    found[kind] ? counted(found[kind], NOUNS[kind][0], NOUNS[kind][1]) : [],
  );
  return `In the first ${sampled === 1 ? 'entry' : countedEntries(sampled)}: ${counts.join(', ') || 'nothing to redact'}.`;
}

function Part({ part }: { part: PreviewPart }) {
  const text = showHidden(withoutAnsi(part.text));
  if (!('placeholder' in part)) return text;
  // Secrets are not shown even in the preview, since the screen may be shared.
  return (
    <>
      {part.kind !== 'secret' && <del>{text}</del>}
      <ins>{part.placeholder}</ins>
    </>
  );
}

interface Props {
  view: number;
  run: CursorRange | undefined;
}

function RedactedEntries({ view, run }: Props) {
  const load = useCallback(
    (signal: AbortSignal) => engine.call('previewRedaction', { view, run }, { signal }),
    [view, run],
  );
  const { value, error } = useAsync(load);
  if (error) return <ErrorMessage>{error.message}</ErrorMessage>;
  return (
    <>
      <section className="redaction-preview" aria-label="Redaction preview" aria-busy={!value} tabIndex={0}>
        {value?.entries.map((parts, entry) => (
          <pre key={String(entry)}>
            {parts.map((part, index) => (
              <Part key={String(index)} part={part} />
            ))}
          </pre>
        ))}
      </section>
      <p className="muted" aria-live="polite">
        {value ? summaryOf(value) : 'Reading the first entries…'} Redaction matches value patterns and field names, so
        review the result before you share it.
      </p>
    </>
  );
}

export function RedactionPreview(props: Props) {
  const [rulesRevision, setRulesRevision] = useState(0);
  return (
    <>
      <RedactedEntries key={rulesRevision} {...props} />
      <RedactionRules onSaved={() => setRulesRevision((revision) => revision + 1)} />
    </>
  );
}
