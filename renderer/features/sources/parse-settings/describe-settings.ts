// The status bar's descriptions of the parse settings.
import type { FormatShare, LogState, ParseOverrides, SourceState } from '../../../../shared/api/model.ts';
import { describeShare } from '../../../../shared/text/describe-count.ts';

export type SettingName = 'format' | 'encoding' | 'zone' | 'year' | 'dayOrder';

export interface SettingSummary {
  text: string;
  isGuess: boolean;
  explanation: string;
}

export const DAY_ORDER_TITLES = { 'day-first': 'Day first', 'month-first': 'Month first' } as const;

const chosen = (text: string): SettingSummary => ({
  text,
  isGuess: false,
  explanation: 'You chose this, and Kerf remembers it.',
});
const found = (text: string, explanation: string): SettingSummary => ({ text, isGuess: false, explanation });
const guessed = (text: string, explanation: string): SettingSummary => ({ text, isGuess: true, explanation });

/** Null where the setting does not apply. An override is always shown, so that it can be removed. */
const SUMMARIES: Record<SettingName, (source: SourceState, overrides: ParseOverrides) => SettingSummary | null> = {
  format: ({ formatTitle, otherFormatTitles }, { format }) =>
    format === undefined
      ? found([formatTitle, ...otherFormatTitles].join(' + '), 'Detected from lines across the log.')
      : chosen(formatTitle),
  encoding({ encoding, encodingGuessed }, overrides) {
    if (overrides.encoding !== undefined) return chosen(encoding);
    if (encodingGuessed) return guessed(encoding, 'The text is not UTF-8. If letters look wrong, choose another.');
    return found(encoding, 'Detected from the bytes.');
  },
  zone({ timed, zone, zoneAssumed, zoneFixed }, overrides) {
    if (zoneFixed) return found(`Read as ${zone}`, 'The format sets this time zone. Edit the format to change it.');
    if (overrides.zone !== undefined) return chosen(`Read as ${overrides.zone}`);
    return timed && zoneAssumed
      ? guessed(zone, 'The timestamps have no time zone. Choose the zone they were written in.')
      : null;
  },
  year({ yearAssumed }, { year }) {
    if (year !== undefined) return chosen(`Year ${year}`);
    const explanation = 'The timestamps have no year. It is inferred from the file’s modification time.';
    return yearAssumed === null ? null : guessed(`Year ${yearAssumed}`, explanation);
  },
  dayOrder({ dayOrder }, overrides) {
    if (overrides.dayOrder !== undefined) return chosen(DAY_ORDER_TITLES[overrides.dayOrder]);
    if (!dayOrder) return null;
    const title = DAY_ORDER_TITLES[dayOrder.used];
    if (dayOrder.settled) return found(title, 'Determined by the format or the dates in the log.');
    return guessed(title, 'The dates are ambiguous: either number could be the month.');
  },
};

export const wordsOf = ({ text, isGuess }: SettingSummary): string => (isGuess ? `${text} assumed` : text);

const PLURALS = { format: 'formats', encoding: 'encodings', zone: 'zones', year: 'years', dayOrder: 'day orders' };

/** The sources, of one set or of all, to which the setting applies. */
export const sourcesWith = (name: SettingName, { sources, sets }: LogState, scope: number | null): SourceState[] =>
  sources.filter((source) => (scope ?? source.set) === source.set && SUMMARIES[name](source, sets[source.set]!.wishes));

const MAX_FORMATS_SHOWN = 3;
const MAX_SHORT_TITLE_LENGTH = 16;

/** Several titles must fit in the status bar. A wrapper's title, before the colon, is the same for all of them. */
function shortTitle({ name, title }: FormatShare): string {
  const own = title.replace(/^.*: | \(.*/g, '');
  return own.length <= MAX_SHORT_TITLE_LENGTH || title.includes(': ') ? own : name;
}

/** For a log in which a source mixes formats. */
function describeShares(formats: readonly FormatShare[]): SettingSummary {
  const shares = formats.map(({ title, share }) => `${title} ${describeShare(share)}`);
  const more = shares.length > MAX_FORMATS_SHOWN ? [`${shares.length - MAX_FORMATS_SHOWN} more`] : [];
  const shown = formats
    .slice(0, MAX_FORMATS_SHOWN)
    .map((format) => `${shortTitle(format)} ${describeShare(format.share)}`);
  const text = [...shown, ...more].join(', ');
  return found(text, `Each line is read in its own format: ${shares.join(', ')}.`);
}

/** Summarises one setting across several sources. */
export function describeSetting(name: SettingName, log: LogState, scope: number | null): SettingSummary | null {
  const sources = sourcesWith(name, log, scope);
  const isMixed = name === 'format' && sources.some(({ otherFormatTitles }) => otherFormatTitles.length > 0);
  if (isMixed && sources.length === log.sources.length && log.entries > 0) return describeShares(log.formats);
  const filled = sources.filter(({ bytes }) => bytes > 0);
  const summaries = (filled.length > 0 ? filled : sources).map((source) =>
    SUMMARIES[name](source, log.sets[source.set]!.wishes)!,
  );
  const texts = [...new Set(summaries.map(wordsOf))];
  if (texts.length <= 1) return summaries[0] ?? null;
  return {
    text: `${texts.length} ${PLURALS[name]}`,
    isGuess: false,
    explanation: `${texts.slice(0, 6).join(', ')}${texts.length > 6 ? ' and more' : ''}.`,
  };
}
