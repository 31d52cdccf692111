// Detection is synchronous and reading YAML is not, so each command and each call that opens a log loads formats first.
import { resolve } from 'node:path';
import type { FormatSummary } from '../../../../shared/api/format-model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { BUILT_IN_FORMATS } from '../../../../shared/format/builtin/index.ts';
import type { Format } from '../../../../shared/format/definition/format.ts';
import { messagesOf, type Warning } from '../../../../shared/warning.ts';
import { loadFormatFile, loadUserFormats, problemsOf } from './format-files.ts';

let known: readonly Format[] = BUILT_IN_FORMATS;
let userFormatWarnings: readonly Warning[] = [];
/** Those that were named by their path. */
const namedFiles = new Map<string, { format: Format; warnings: Warning[] }>();

const isPath = (name: string): boolean => /\.ya?ml$|[\\/]/i.test(name);

const invalidFile = (file: string, message: string): Warning => ({
  code: 'format-file-invalid',
  message,
  data: { file },
});

/** Reads the user's formats afresh, and the file that `override` names if it is a path. */
export async function loadFormats(override?: string): Promise<void> {
  const own = new Map<string, Format>();
  const warnings: Warning[] = [];
  for (const { file, format, problems } of await loadUserFormats()) {
    const duplicate = format && own.get(format.name);
    const problem = problems[0] ?? (duplicate && `${file} has the same name as ${duplicate.file}.`);
    if (problem) warnings.push(invalidFile(file, `${problem} This format is left out until that is fixed.`));
    else if (format) own.set(format.name, format);
  }
  known = [...own.values(), ...BUILT_IN_FORMATS.filter(({ name }) => !own.has(name))];
  userFormatWarnings = warnings;

  if (override === undefined || !isPath(override)) return;
  const content = await loadFormatFile(override);
  const problems = problemsOf(override, content);
  if (!content.format) throw new KerfError('failure', problems.join('\n'));
  namedFiles.set(resolve(override), {
    format: content.format,
    warnings: problems.map((problem) => invalidFile(override, problem)),
  });
}

/** In the order in which detection prefers them: the user's own first. */
export const knownFormats = (): readonly Format[] => known;

export const formatSummaries = (): FormatSummary[] =>
  known.map(({ name, title, file = null }) => ({ name, title, file }));

/** What is wrong with the format files that affect a source, given its format override. */
export function formatWarnings(override?: string): readonly Warning[] {
  if (override === undefined) return userFormatWarnings;
  return (isPath(override) && namedFiles.get(resolve(override))?.warnings) || [];
}

export function formatNamed(name: string): Format {
  const format = isPath(name) ? namedFiles.get(resolve(name))?.format : known.find((other) => other.name === name);
  if (format) return format;
  const advice = 'Choose a known one (the command "kerf formats" lists them), or give the path of a YAML file.';
  throw new KerfError('usage', [`Unknown format "${name}". ${advice}`, ...messagesOf(userFormatWarnings)].join('\n'));
}
