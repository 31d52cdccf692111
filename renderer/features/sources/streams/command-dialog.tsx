import { ChevronRight, X } from 'lucide-react';
import { settings } from '../../../platform/stores/settings.ts';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { COMMAND_PRESETS } from './command-presets.ts';
import { commandDialog, useCommandForm } from './use-command-form.ts';
import './streams.css';

function RecentCommands({ fill }: { fill(command: string): void }) {
  const commands = useStore(settings, (state) => state.recentCommands);
  if (commands.length === 0) return null;
  const forget = (command: string): void =>
    settings.change({ recentCommands: commands.filter((other) => other !== command) });
  return (
    <section className="command-choices" aria-label="Recent commands">
      <h3>Recent</h3>
      {commands.map((command) => (
        <div key={command}>
          <button type="button" className="list-button" title={command} onClick={() => fill(command)}>
            <code className="ellipsis">{command}</code>
          </button>
          <IconButton icon={X} label={`Forget ${command}`} onClick={() => forget(command)} />
        </div>
      ))}
    </section>
  );
}

export function CommandDialog() {
  const { input, text, setText, placeholder, fill, submit, mergeTargetName, merges, setMerges } = useCommandForm();
  return (
    <Dialog overlay={commandDialog} title="Run a command" width={560}>
      <form className="stack" onSubmit={submit}>
        <div className="text-box">
          <ChevronRight size={14} />
          <TextInput
            ref={input}
            aria-label="Command"
            aria-describedby="command-hint"
            placeholder="A command that prints a log"
            data-autofocus
            value={text}
            onText={setText}
          />
        </div>
        <p id="command-hint" className="muted" aria-live="polite">
          {placeholder
            ? `Fill in the ${placeholder.name}. Enter moves to the next placeholder.`
            : 'It runs in the shell of the machine that Kerf runs on, until you stop it or close its tab.'}
        </p>
        <section className="command-choices" aria-label="Command presets">
          <h3>Presets</h3>
          {COMMAND_PRESETS.map(({ title, text: command }) => (
            <div key={title}>
              <button type="button" className="list-button" onClick={() => fill(command)}>
                <code className="ellipsis">{command}</code>
                <span className="muted">{title}</span>
              </button>
            </div>
          ))}
        </section>
        <RecentCommands fill={fill} />
        <div className="button-row">
          {mergeTargetName !== undefined && (
            <label className="command-merge">
              <input type="checkbox" checked={merges} onChange={() => setMerges(!merges)} />
              <span className="ellipsis">Merge with {mergeTargetName}</span>
            </label>
          )}
          <button className="button primary" disabled={text.trim() === ''}>
            Run
          </button>
        </div>
      </form>
    </Dialog>
  );
}
