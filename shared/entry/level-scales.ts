// What a level means when it is written as a number.
import { NO_LEVEL, codeOfLevel, type Level, type LevelCode } from './level.ts';

/** Each level applies from its number up to the next level's, and the last up to `max`. */
interface Scale {
  from: [number, Level][];
  max: number;
}

/** Levels whose numbers are evenly spaced. */
function spaced(first: number, step: number, ...levels: Level[]): Scale {
  return { from: levels.map((level, index) => [first + index * step, level]), max: first + levels.length * step - 1 };
}

// prettier-ignore
const SCALES = {
  http: spaced(100, 100, 'info', 'info', 'info', 'warn', 'error'),
  syslog: spaced(0, 1, 'fatal', 'fatal', 'fatal', 'error', 'warn', 'notice', 'info', 'debug'),
  opentelemetry: spaced(1, 4, 'trace', 'debug', 'info', 'warn', 'error', 'fatal'),
  pino: spaced(10, 10, 'trace', 'debug', 'info', 'warn', 'error', 'fatal'),
  python: spaced(0, 10, 'trace', 'debug', 'info', 'warn', 'error', 'fatal'),
  monolog: { from: [[100, 'debug'], [200, 'info'], [250, 'notice'], [300, 'warn'], [400, 'error'], [500, 'fatal'], [550, 'fatal'], [600, 'fatal']], max: 699 },
  nextcloud: spaced(0, 1, 'debug', 'info', 'warn', 'error', 'fatal'),
  dotnet: spaced(0, 1, 'trace', 'debug', 'info', 'warn', 'error', 'fatal'),
  windows: spaced(0, 1, 'info', 'fatal', 'error', 'warn', 'info', 'debug'),
  winston: spaced(0, 1, 'error', 'warn', 'info', 'info', 'trace', 'debug', 'trace'),
  zap: spaced(-1, 1, 'debug', 'info', 'warn', 'error', 'fatal', 'fatal', 'fatal'),
  slog: spaced(-8, 4, 'trace', 'debug', 'info', 'warn', 'error', 'fatal'),
  android: spaced(2, 1, 'trace', 'debug', 'info', 'warn', 'error', 'fatal'),
  logback: { from: [[5000, 'trace'], [10_000, 'debug'], [20_000, 'info'], [30_000, 'warn'], [40_000, 'error'], [50_000, 'fatal']], max: 50_000 },
  log4j2: spaced(100, 100, 'fatal', 'error', 'warn', 'info', 'debug', 'trace'),
  'java-logging': { from: [[300, 'trace'], [400, 'trace'], [500, 'debug'], [700, 'info'], [800, 'info'], [900, 'warn'], [1000, 'error']], max: 1000 },
  cef: { from: [[0, 'info'], [4, 'warn'], [7, 'error'], [9, 'fatal']], max: 10 },
} satisfies Record<string, Scale>;

export type LevelScale = keyof typeof SCALES;

export const LEVEL_SCALES = Object.keys(SCALES) as [LevelScale, ...LevelScale[]];

/** How security products grade an event. The words match the ranges of the `cef` scale. */
export const THREAT_LEVELS: Record<string, Level> = {
  low: 'info',
  medium: 'warn',
  high: 'error',
  'very-high': 'fatal',
};

/** Whether the number has a name of its own on the scale, rather than lying between two that have. */
export const isStandardNumber = (scale: LevelScale, number: number): boolean =>
  (SCALES[scale] as Scale).from.some(([start]) => start === number);

/** Gives no level for a number outside the scale. */
export function compileScale(scale: LevelScale): (number: number) => LevelCode {
  const { from, max }: Scale = SCALES[scale];
  const starts = from.map(([start]) => start);
  const codes = from.map(([, level]) => codeOfLevel(level));
  return (number) => {
    if (number > max || number < starts[0]!) return NO_LEVEL;
    let step = starts.length - 1;
    while (number < starts[step]!) step--;
    return codes[step]!;
  };
}
