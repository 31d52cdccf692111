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
