import { KerfError } from '../../shared/errors.ts';
import { counted } from '../../shared/text/describe-count.ts';
import { formatsFolder, loadFormatFile, problemsOf } from '../engine/core/formats/format-files.ts';
import { formatSummaries, formatWarnings, loadFormats } from '../engine/core/formats/known-formats.ts';
import { warn, writeOut } from './terminal/terminal.ts';

async function list(json: boolean): Promise<void> {
  await loadFormats();
  for (const { message } of formatWarnings()) warn(message);
  const summaries = formatSummaries();
  if (json) return writeOut(`${JSON.stringify(summaries)}\n`);
  const width = Math.max(...summaries.map(({ name }) => name.length));
  const rows = summaries.map(({ name, title, file }) => `${name.padEnd(width)}  ${title}${file ? ` (${file})` : ''}\n`);
  await writeOut(rows.join(''));
  if (process.stderr.isTTY) process.stderr.write(`\nFormats of your own go in ${formatsFolder()}\n`);
}

async function check(file: string, json: boolean): Promise<void> {
  const content = await loadFormatFile(file);
  const { format, mistakes } = content;
  const samples = format?.samples.length ?? 0;
  if (json) await writeOut(`${JSON.stringify({ name: format?.name ?? null, samples, mistakes })}\n`);
  if (!format || mistakes.length > 0) throw new KerfError('failure', problemsOf(file, content).join('\n'));
  if (samples === 0) warn(`${file} has no samples, so nothing shows that it reads your log. Add one.`);
  else if (!json) await writeOut(`${format.name}: ${counted(samples, 'sample passes', 'samples pass')}.\n`);
}

export const formats = (file: string | undefined, { json = false }: { json?: boolean }): Promise<void> =>
  file === undefined ? list(json) : check(file, json);
