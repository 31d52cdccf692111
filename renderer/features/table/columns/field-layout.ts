import type { Field } from '../../../../shared/api/model.ts';

/** A field that the sample missed is rare, and so worth seeing where it occurs. */
const UNSAMPLED_SCORE = 0.5;
const READABLE_LENGTH = 80;

/** What decides which fields a row writes beside its message, and in which order. */
export interface FieldLayout {
  /** The fields that have a column. */
  inColumns: ReadonlySet<string>;
  /** The fields that the user hid, which show only where they match. */
  hidden: ReadonlySet<string>;
  /** How much each sampled field tells. */
  scores: ReadonlyMap<string, number>;
  /** How many characters of the message cell are in view. */
  room: number;
}

export const scoreOf = ([name, value]: Field, scores: FieldLayout['scores']): number =>
  scores.get(name) ?? UNSAMPLED_SCORE * Math.min(1, READABLE_LENGTH / String(value).length);
