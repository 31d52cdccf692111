import { useState, type FormEvent } from 'react';
import type { Prompt } from '../../../../shared/api/prompt-model.ts';
import { toErrorData } from '../../../../shared/errors.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { ErrorMessage } from '../../../ui/controls/error-message.tsx';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { prompts } from './prompts.ts';
import './prompts.css';

const WORDS = {
  secret: { title: 'Log in to', action: 'Log in', note: 'The answer goes to ssh. Kerf does not keep it.' },
  'host-key': {
    title: 'Check the host key for',
    action: 'Trust and connect',
    note: 'Compare the fingerprint with one that you got another way. ssh then remembers the key.',
  },
  confirm: { title: 'Connect to', action: 'Allow', note: null },
};

/** It is no `Overlay`, which would replace the dialog that is waiting for the login. */
function PromptDialog({ prompt: { id, host, text, kind } }: { prompt: Prompt }) {
  const [error, setError] = useState<string | null>(null);
  const { title, action, note } = WORDS[kind];
  const send = (answer: string | null): void =>
    void engine
      .call('answerPrompt', { prompt: id, answer })
      .catch((cause: unknown) => setError(toErrorData(cause).message));
  // The input is uncontrolled, as React would copy the secret into its `value` attribute.
  function submit(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    send(kind === 'secret' ? event.currentTarget.querySelector('input')!.value : 'yes');
  }
  return (
    <Dialog overlay={{ hide: () => send(null) }} title={`${title} ${host}`} width={kind === 'host-key' ? 620 : 460}>
      <form className="stack" onSubmit={submit}>
        <pre id="prompt-text" className="prompt-text">
          {kind === 'host-key' ? text.replace(/ \(yes\/no.*?\)/, '') : text}
        </pre>
        {kind === 'secret' && (
          <div className="text-box">
            <TextInput type="password" aria-labelledby="prompt-text" data-autofocus />
          </div>
        )}
        <ErrorMessage>{error}</ErrorMessage>
        {note && <p className="muted">{note}</p>}
        <div className="button-row">
          {/* A key that was meant for something else must not trust a host. */}
          <button
            type="button"
            className="button"
            data-autofocus={kind !== 'secret' || undefined}
            onClick={() => send(null)}
          >
            Cancel
          </button>
          <button className="button primary">{action}</button>
        </div>
      </form>
    </Dialog>
  );
}

export function FirstPrompt() {
  const prompt = useStore(prompts, ({ waiting }) => waiting[0]);
  return prompt ? <PromptDialog key={prompt.id} prompt={prompt} /> : null;
}
