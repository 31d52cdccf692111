import { useEffect, useState, type ComponentProps, type SyntheticEvent } from 'react';
import { describeCondition, MAX_COUNT, writeDuration, type Condition } from '../../../../shared/alerts/rule.ts';
import type { AlertSpec } from '../../../../shared/api/alert-model.ts';
import { isCancelled, toErrorData } from '../../../../shared/errors.ts';
import { readDuration } from '../../../../shared/time/duration.ts';
import { MILLISECOND } from '../../../../shared/time/micros.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { notify } from '../../../platform/stores/notices.ts';
import { CancellableTask } from '../../../ui/state/cancellable-task.ts';
import { writeCount } from '../../../ui/text/write-number.ts';
import { alertDialog, alerts } from './alerts.ts';
import { copyRules } from './rules-file.ts';

const DEFAULT_TEXTS = { count: '5', within: '1m', absent: '10m', cooldown: '1m', notify: '' };

type InputName = keyof typeof DEFAULT_TEXTS;

/** Typing in one of these chooses its condition. */
const KIND_OF_INPUT: Partial<Record<InputName, Condition['kind']>> = {
  count: 'count',
  within: 'count',
  absent: 'absent',
};

class InputError extends Error {
  readonly input: InputName;

  constructor(input: InputName, message: string) {
    super(message);
    this.input = input;
  }
}

function readMilliseconds(input: InputName, text: string, minimum: number): number {
  const length = /^\s*0?\s*$/.test(text) ? 0 : Math.round((readDuration(text) ?? NaN) / MILLISECOND);
  if (Number.isSafeInteger(length) && length >= minimum) return length;
  throw new InputError(input, 'Enter a duration, such as 30s, 10m or 1h.');
}

function readCondition(kind: Condition['kind'], texts: typeof DEFAULT_TEXTS): Condition {
  if (kind === 'match') return { kind };
  if (kind === 'absent') return { kind, absent: readMilliseconds('absent', texts.absent, 1) };
  const count = Number(texts.count);
  if (!Number.isInteger(count) || count < 1 || count > MAX_COUNT)
    throw new InputError('count', `Enter a whole number from 1 to ${writeCount(MAX_COUNT)}.`);
  return { kind, count, within: readMilliseconds('within', texts.within, 1) };
}

export function useAlertForm(tab: Tab) {
  const [kind, setKind] = useState<Condition['kind']>('match');
  const [texts, setTexts] = useState(DEFAULT_TEXTS);
  const [submitError, setSubmitError] = useState<{ message: string; input?: InputName } | null>(null);
  const [status, setStatus] = useState<'editing' | 'copied' | 'testing' | 'tested' | 'starting'>('editing');
  const [redact, setRedact] = useState(false);
  const addresses = texts.notify.split(/\s+/).filter(Boolean);
  const hasAddress = addresses.length > 0;
  const [task] = useState(() => new CancellableTask());
  useEffect(() => () => task.cancel(), [task]);

  function choose(chosen: Condition['kind']): void {
    setKind(chosen);
    setSubmitError(null);
    setStatus('editing');
  }

  const inputOf = (input: InputName): ComponentProps<'input'> => ({
    id: `alert-${input}`,
    value: texts[input],
    'aria-invalid': submitError?.input === input,
    'aria-describedby': submitError?.input === input ? 'alert-error' : undefined,
    onChange({ target }) {
      setTexts({ ...texts, [input]: target.value });
      choose(KIND_OF_INPUT[input] ?? kind);
    },
  });

  async function withSpec(work: (spec: AlertSpec) => Promise<void>): Promise<void> {
    try {
      const { query, hidden } = tab.view.state;
      const when = readCondition(kind, texts);
      const cooldown = readMilliseconds('cooldown', texts.cooldown, 0);
      await work({ log: tab.id, query, hidden, when, cooldown, ...(hasAddress && { notify: addresses, redact }) });
    } catch (error) {
      if (isCancelled(error)) return;
      const input = error instanceof InputError ? error.input : undefined;
      setSubmitError({ message: toErrorData(error).message, input });
      setStatus('editing');
      if (input) document.getElementById(`alert-${input}`)?.focus();
    }
  }

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    if (status === 'starting') return;
    void withSpec(async (spec) => {
      setStatus('starting');
      await alerts.start(tab, spec, task.start());
      alertDialog.hide();
      const { when } = spec;
      const awaited = when.kind === 'absent' ? `${writeDuration(when.absent)} of silence` : describeCondition(when);
      notify(`Watching ${tab.log.state.name} for ${awaited}.`);
    });
  }

  const copy = (): void => void withSpec((spec) => copyRules([{ tab, spec }]).then(() => setStatus('copied')));

  function test(): void {
    if (status === 'starting' || status === 'testing') return;
    void withSpec(async (spec) => {
      setSubmitError(null);
      setStatus('testing');
      await engine.call('testAlert', spec, { signal: task.start() });
      // An address that was edited meanwhile has not been tested.
      setStatus((now) => (now === 'testing' ? 'tested' : now));
    });
  }

  const sending = { hasAddress, redact, setRedact, test };
  return { kind, choose, inputOf, submitError: submitError?.message, status, submit, copy, ...sending };
}
