// Tells which scale a log's numeric levels are on. 2 is critical to syslog, an error to Windows, a warning to Nextcloud
// and information to .NET, so each scale is scored by how plausible the log would be on it.
import { levelOfCode, type Level } from '../../../entry/level.ts';
import { compileScale, isStandardNumber, type LevelScale } from '../../../entry/level-scales.ts';
import { groupBy } from '../sample/tally.ts';

export interface NumberedRecord {
  number: number;
  message: string;
}

export interface ScaleChoice {
  scale: LevelScale;
  /** A scale that is nearly as plausible, and gives some record another level. */
  rival: LevelScale | null;
}

/** The scales that numbers are read on by default. */
export const DEFAULT_SCALES: readonly LevelScale[] = ['syslog', 'pino', 'monolog'];

/** The score that each scale starts with. Scores are natural logarithms of likelihoods. */
// prettier-ignore
const PRIORS: Partial<Record<LevelScale, number>> = {
  syslog: 6, pino: 6, monolog: 6, opentelemetry: 1, logback: 1, python: 0, nextcloud: 0, dotnet: 0, slog: 0,
  'java-logging': 0, log4j2: 0, windows: -0.5, winston: -1, zap: -1, android: -2, cef: -3,
};

/** Keys that the writers of a scale put beside the level. */
const SIBLING_KEYS: Partial<Record<LevelScale, RegExp>> = {
  syslog: /facility|syslog|^short_message$/i,
  pino: /^(?:hostname|reqId|responseTime|req\.method|err\.stack)$/,
  python: /(?:^|\.)(?:lineno|funcName|pathname|processName|exc_info|asctime|msecs)$/,
  monolog: /^(?:channel|extra)\b/,
  // Azure's Application Insights numbers its levels in the same way.
  nextcloud: /^(?:SeverityLevel|severityLevel)$/,
  dotnet: /^(?:category|CategoryName|SourceContext|MessageTemplate|Scopes|State\..*)$/i,
  windows: /^(?:Provider_?Name|Provider\.Name|Opcode|Keywords|LogName|EventRecordID)$/i,
  opentelemetry: /^(?:body|observed_?time\w*|resource\..*|attributes\..*)$/i,
  android: /^(?:tag|tid)$/,
  cef: /^(?:src|dst|source|destination)[._]?(?:ip|addr|port)?$|signature|threat/i,
};
const SIBLING_BONUS = 5;

const ERROR_WORDS =
  /\b(?:err|errors?|fail\w*|refused|denied|unable|cannot|can't|could not|couldn't|crash\w*|fatal|panic|abort\w*|corrupt\w*|out of memory)\b|exception/i;
const WARNING_WORDS =
  /\b(?:warn\w*|slow\w*|deprecat\w*|retrying|nearly|almost|low|exceed\w*|timed? ?out|missing|invalid)\b/i;

type Wording = 'error' | 'warning' | 'neutral';

/** Roughly how often a message with such wording has each level. */
const LIKELIHOODS: Record<Wording, Record<Level, number>> = {
  neutral: { trace: 0.03, debug: 0.17, info: 0.6, notice: 0.12, warn: 0.06, error: 0.03, fatal: 0.004 },
  warning: { trace: 0.02, debug: 0.07, info: 0.14, notice: 0.1, warn: 0.55, error: 0.15, fatal: 0.02 },
  error: { trace: 0.01, debug: 0.03, info: 0.06, notice: 0.04, warn: 0.18, error: 0.6, fatal: 0.12 },
};
/** How much less likely a number is if it lies between a scale's named levels. */
const CUSTOM_LEVEL_ODDS = 0.02;
/** Records repeat one another, so they count by their square root, and only up to this many of a kind. */
const MAX_COUNTED = 16;
const MIN_CLEAR_LEAD = 1.5;

const wordingOf = (message: string): Wording =>
  ERROR_WORDS.test(message) ? 'error' : WARNING_WORDS.test(message) ? 'warning' : 'neutral';

/** The most plausible of the scales that have all the numbers; null if none has. `keys` are those of the records. */
export function chooseLevelScale(records: readonly NumberedRecord[], keys: readonly string[]): ScaleChoice | null {
  const worded = records.map(({ number, message }) => ({ number, wording: wordingOf(message.slice(0, 200)) }));
  const kinds = groupBy(worded, ({ number, wording }) => `${number} ${wording}`);
  const scored = (Object.entries(PRIORS) as [LevelScale, number][]).flatMap(([scale, prior]) => {
    const read = compileScale(scale);
    const levels = kinds.map(([first]) => levelOfCode(read(first!.number)));
    if (levels.includes(null)) return [];
    let score = prior + (keys.some((key) => SIBLING_KEYS[scale]?.test(key)) ? SIBLING_BONUS : 0);
    for (const [index, kind] of kinds.entries()) {
      const { number, wording } = kind[0]!;
      const odds = scale === 'cef' || isStandardNumber(scale, number) ? 1 : CUSTOM_LEVEL_ODDS;
      score += Math.sqrt(Math.min(kind.length, MAX_COUNTED)) * Math.log(odds * LIKELIHOODS[wording][levels[index]!]);
    }
    return [{ scale, score, levels: levels.join() }];
  });
  const [best, ...others] = scored.toSorted((a, b) => b.score - a.score);
  if (!best) return null;
  const rival = others.find(({ score, levels }) => best.score - score < MIN_CLEAR_LEAD && levels !== best.levels);
  return { scale: best.scale, rival: rival?.scale ?? null };
}
