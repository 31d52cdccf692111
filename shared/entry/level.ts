/** In rising severity. */
export const LEVELS = ['trace', 'debug', 'info', 'notice', 'warn', 'error', 'fatal'] as const;

export type Level = (typeof LEVELS)[number];

/** A level in hot loops and typed arrays: 0 for none, else its index in `LEVELS` plus one. */
export type LevelCode = number;

export const NO_LEVEL: LevelCode = 0;
export const LEVEL_CODES = LEVELS.length + 1;

export const codeOfLevel = (level: Level): LevelCode => LEVELS.indexOf(level) + 1;
export const levelOfCode = (code: LevelCode): Level | null => LEVELS[code - 1] ?? null;
