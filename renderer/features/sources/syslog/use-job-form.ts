import { useState, type SyntheticEvent } from 'react';
import { toErrorData } from '../../../../shared/errors.ts';
import type { Overlay } from '../../../ui/controls/overlay.ts';

export interface TextForm<Name extends string> {
  texts: Partial<Record<Name, string>>;
  type(name: Name, text: string): void;
}

/** The values last submitted in each dialog, offered again until the window closes. */
const lastTexts = new Map<Overlay, object>();

/** A dialog of text inputs that starts a job. `start` gets those that are filled in; its error keeps the dialog open. */
export function useJobForm<Name extends string>(
  overlay: Overlay,
  defaults: TextForm<Name>['texts'],
  start: (filled: TextForm<Name>['texts']) => Promise<void>,
  toOfferAgain = (typed: TextForm<Name>['texts']) => typed,
) {
  const [typed, setTyped] = useState<TextForm<Name>['texts']>(lastTexts.get(overlay) ?? {});
  const [error, setError] = useState<string | null>(null);
  const [isStarting, setStarting] = useState(false);
  const texts = { ...defaults, ...typed };

  function type(name: Name, text: string): void {
    setTyped({ ...typed, [name]: text });
    setError(null);
  }

  async function submit(event: SyntheticEvent): Promise<void> {
    event.preventDefault();
    if (isStarting) return;
    const pairs = Object.entries<string | undefined>(texts).map(([name, text]) => [
      name,
      name === 'password' ? text : text?.trim(),
    ]);
    setStarting(true);
    try {
      await start(Object.fromEntries(pairs.filter(([, text]) => text)));
      lastTexts.set(overlay, toOfferAgain(typed));
      overlay.hide();
    } catch (failure) {
      setError(toErrorData(failure).message);
      setStarting(false);
    }
  }

  return { texts, type, error, submit };
}
