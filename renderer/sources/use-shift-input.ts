import { useState } from 'react';
import { readSignedDuration } from '../../shared/time/duration.ts';
import type { Micros } from '../../shared/time/micros.ts';
import type { Tab } from '../tabs/tab.ts';
import { writeShift } from './write-shift.ts';

export function useShiftInput(tab: Tab, set: number, shift: Micros | undefined) {
  const [typed, setTyped] = useState<string | null>(null);
  const [error, setError] = useState<string | null>(null);

  function type(text: string): void {
    setTyped(text);
    setError(null);
  }

  function commit(): void {
    if (typed === null) return;
    const wanted = /^\s*[+-]?0*\s*$/.test(typed) ? 0 : readSignedDuration(typed);
    if (wanted === null) return setError('Write the offset with a unit, like +1.5s, -2m or +1h 30m.');
    if (wanted === (shift ?? 0)) return setTyped(null);
    void tab.reading.change([set], { shift: wanted || undefined });
  }

  return { text: typed ?? writeShift(shift), error, type, commit };
}
