import { useState } from 'react';
import { toErrorData } from '../../../../shared/errors.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { ErrorMessage } from '../../../ui/controls/error-message.tsx';
import { useAsync } from '../../../ui/state/use-async.ts';

const readFile = (signal: AbortSignal) => engine.call('readRedactionRules', null, { signal });

function useRulesDraft(onSaved: () => void) {
  const { value: file, error: readError } = useAsync(readFile);
  const [draft, setDraft] = useState<string | null>(null);
  const [saved, setSaved] = useState<string | null>(null);
  const [saveError, setSaveError] = useState<string | null>(null);
  const stored = saved ?? file?.text ?? '';
  const text = draft ?? stored;

  async function apply(): Promise<void> {
    try {
      await engine.call('saveRedactionRules', { text });
      setSaved(text);
      setSaveError(null);
      onSaved();
    } catch (error) {
      setSaveError(toErrorData(error).message);
    }
  }

  return {
    path: file?.path,
    text,
    setDraft,
    isChanged: text !== stored,
    error: saveError ?? readError?.message,
    apply,
  };
}

/** An editor for the user's redaction rules file. */
export function RedactionRules({ onSaved }: { onSaved: () => void }) {
  const { path, text, setDraft, isChanged, error, apply } = useRulesDraft(onSaved);

  // The export must not go ahead without rules that were typed but not yet applied.
  function blockSubmit(area: HTMLTextAreaElement | null): void {
    area?.setCustomValidity(isChanged ? 'Apply these rules first, or undo the change.' : '');
  }

  return (
    <details
      className="redaction-rules"
      onToggle={({ currentTarget }) => currentTarget.scrollIntoView({ block: 'nearest' })}
    >
      <summary>Custom redaction rules</summary>
      <p id="redaction-rules-hint" className="muted">
        Masks the values of the fields under <code>names</code>, and whatever the regular <code>expressions</code>{' '}
        match.
      </p>
      <textarea
        ref={blockSubmit}
        aria-label="Redaction rules"
        aria-describedby="redaction-rules-hint"
        aria-invalid={Boolean(error)}
        rows={6}
        spellCheck={false}
        disabled={path === undefined}
        value={text}
        onChange={(event) => setDraft(event.target.value)}
        onInvalid={(event) => event.currentTarget.closest('details')?.setAttribute('open', '')}
      />
      <div className="button-row">
        {error ? (
          <ErrorMessage>{error.replace(`${path}, line`, 'Line')}</ErrorMessage>
        ) : (
          <span className="muted ellipsis" title={path}>
            {path}
          </span>
        )}
        <button type="button" className="button" disabled={!isChanged} onClick={() => void apply()}>
          Apply rules
        </button>
      </div>
    </details>
  );
}
