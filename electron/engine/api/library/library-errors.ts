import { isCancelled, KerfError } from '../../../../shared/errors.ts';
import { ENTRIES_OPTIONS, OPEN_OPTIONS, STATS_OPTIONS } from './check-options.ts';

const OPTION_NAMES = new Set(Object.keys({ ...OPEN_OPTIONS, ...ENTRIES_OPTIONS, ...STATS_OPTIONS }));

/** The first alternative passes over quoted text, which is the user's own. */
const FLAG = /"[^"]*"|(?<=^|[ (])--([a-z]+(?:-[a-z]+)*)(?=[ ,)]|\.(?: |$)|$)/g;

/** The engine's messages name the command line's flags: `--group-by` becomes the library's `groupBy`. */
const withOptionNames = (message: string): string =>
  message.replace(FLAG, (match, flag?: string) => {
    const name = flag?.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
    return name !== undefined && OPTION_NAMES.has(name) ? `\`${name}\`` : match;
  });

/** Shaped like the errors of Node's own cancellable functions. */
export const abortError = (message: string, cause?: unknown): Error =>
  Object.assign(new Error(message, { cause }), { name: 'AbortError', code: 'ABORT_ERR' });

/** An error of the engine as the library documents it. Others, such as one from a callback, pass unchanged. */
export function toLibraryError(error: unknown): unknown {
  if (!(error instanceof KerfError) || isCancelled(error)) return error;
  const message = error.column === undefined ? withOptionNames(error.message) : error.message;
  return Object.assign(new KerfError(error.kind, message, error.column), { name: 'KerfError' });
}
