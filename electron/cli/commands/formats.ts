import { KerfError } from '../../../shared/errors.ts';
import { counted } from '../../../shared/text/describe-count.ts';
import { checkFormatFile, listFormats } from '../../engine/api/services/formats.ts';
import { warn, writeOut } from '../terminal/terminal.ts';

async function list(json: boolean): Promise<void> {
  const { formats: all, folder } = await listFormats(({ message }) => warn(message));
  if (json) return writeOut(`${JSON.stringify(all)}\n`);
  const width = Math.max(...all.map(({ name }) => name.length));
  const rows = all.map(({ name, title, file }) => `${name.padEnd(width)}  ${title}${file ? ` (${file})` : ''}\n`);
  await writeOut(rows.join(''));
  if (process.stderr.isTTY) process.stderr.write(`\nFormats of your own go in ${folder}\n`);
}

async function check(file: string, json: boolean): Promise<void> {
  const { report, errorMessage } = await checkFormatFile(file);
  if (json) await writeOut(`${JSON.stringify(report)}\n`);
  if (errorMessage !== null) throw new KerfError('failure', errorMessage);
  if (report.samples === 0) warn(`${file} has no samples, so nothing shows that it reads your log. Add one.`);
  else if (!json) await writeOut(`${report.name}: ${counted(report.samples, 'sample passes', 'samples pass')}.\n`);
}

export const formats = (file: string | undefined, { json = false }: { json?: boolean }): Promise<void> =>
  file === undefined ? list(json) : check(file, json);
