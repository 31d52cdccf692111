import { useRef, useState, type SyntheticEvent } from 'react';
import { flushSync } from 'react-dom';
import { tabs } from '../../../model/tabs/tabs.ts';
import { runTask } from '../../../platform/stores/notices.ts';
import { settings } from '../../../platform/stores/settings.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { firstPlaceholder } from './command-presets.ts';

export const commandDialog = new Overlay();

const MAX_RECENT_COMMANDS = 8;

/** The only place that gives the engine a command to run, and only on the form's submission. */
export function useCommandForm() {
  const input = useRef<HTMLInputElement>(null);
  const [text, setText] = useState('');
  const [merges, setMerges] = useState(false);
  const { active } = tabs.state;
  // Merging opens the other tab's sources again, which must not run its commands a second time.
  const mergeTarget = active && !active.log.state.sets.some(({ stream }) => stream && !stream.address) ? active : null;
  const placeholder = firstPlaceholder(text);

  function fill(command: string): void {
    flushSync(() => setText(command));
    const { start = command.length, end = command.length } = firstPlaceholder(command) ?? {};
    input.current?.focus();
    input.current?.setSelectionRange(start, end);
  }

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    const command = text.trim();
    if (placeholder || command === '') return fill(text);
    const earlier = settings.state.recentCommands.filter((other) => other !== command);
    settings.change({ recentCommands: [command, ...earlier].slice(0, MAX_RECENT_COMMANDS) });
    commandDialog.hide();
    const request = { paths: [], ...(merges ? mergeTarget?.files : null), commands: [command] };
    void runTask(`Starting ${command}`, ({ signal }) => tabs.openLog(request, { signal }));
  }

  return {
    input,
    text,
    setText,
    placeholder,
    fill,
    submit,
    mergeTargetName: mergeTarget?.log.state.name,
    merges,
    setMerges,
  };
}
