/**
 * Hours east of UTC. Where a name has several meanings the most common comes first. Names that are also everyday
 * words in capitals (CAT, EAT, ART) are left out, since a message may well start with one.
 */
// prettier-ignore
export const ZONE_ABBREVIATIONS: ReadonlyMap<string, readonly number[]> = new Map(Object.entries({
  UTC: [0], GMT: [0], WET: [0], WEST: [1], BST: [1, 6], CET: [1], CEST: [2], MEZ: [1], MESZ: [2], MEST: [2],
  EET: [2], EEST: [3], MSK: [3], TRT: [3], SAST: [2], WAT: [1], IDT: [3], GST: [4], PKT: [5], IST: [5.5, 1, 2],
  NPT: [5.75], ICT: [7], WIB: [7], HKT: [8], SGT: [8], MYT: [8], PHT: [8], AWST: [8], JST: [9], KST: [9],
  ACST: [9.5], ACDT: [10.5], AEST: [10], AEDT: [11], NZST: [12], NZDT: [13], NST: [-3.5], NDT: [-2.5],
  BRT: [-3], BRST: [-2], AST: [-4, 3], ADT: [-3], EST: [-5], EDT: [-4], CST: [-6, 8, -5], CDT: [-5, -4],
  MST: [-7], MDT: [-6], PST: [-8, 8], PDT: [-7], AKST: [-9], AKDT: [-8], HST: [-10],
}));

/**
 * Abbreviations that are also everyday words. They count only in a format's `zone` field, and then apply to the whole
 * source. None has daylight saving time.
 */
// prettier-ignore
export const WORD_ZONES: ReadonlyMap<string, string> = new Map(Object.entries({
  CAT: '+02:00', EAT: '+03:00', ART: '-03:00', PET: '-05:00', COT: '-05:00', WITA: '+08:00', WIT: '+09:00',
}));
