import { describeBytes } from '../../../shared/text/describe-bytes.ts';
import { counted, describeCount, describeShare } from '../../../shared/text/describe-count.ts';
import { describeLog, type LogDescription, type SourceDetails } from '../../engine/api/log/info.ts';
import type { SourceOptions } from '../../engine/api/log/options.ts';
import { warn, writeOut } from '../terminal/terminal.ts';
import { withLog } from './with-log.ts';

const distinct = (sources: SourceDetails[], describe: (source: SourceDetails) => string): string =>
  [...new Set(sources.map(describe))].join(', ');

const describeZone = ({ assumedZone }: SourceDetails): string =>
  assumedZone === null ? 'as the timestamps say' : `${assumedZone} (the timestamps name none; see --tz)`;

function describeFormats(formats: LogDescription['info']['formats']): string {
  const share = (value: number): string => (formats.length > 1 ? ` ${describeShare(value)}` : '');
  return formats.map((format) => `${format.title} (${format.name})${share(format.share)}`).join(', ');
}

function describeEngine(kernels: string | null): string {
  if (kernels !== null) return `native (${kernels})`;
  return process.env.KERF_NATIVE === '0'
    ? 'TypeScript (KERF_NATIVE=0)'
    : 'TypeScript (the faster C addon is not built; to build it, run: kerf setup)';
}

function asText({ info: totals, sources, kernels }: LogDescription): string {
  const { entries, lines, unmatched, levels, first, last, sorted, bytes } = totals;
  const years = sources.flatMap(({ assumedYear }) => assumedYear ?? []);
  const rows: [string, string | false][] = [
    ['Format', describeFormats(totals.formats)],
    [
      'Encoding',
      distinct(sources, ({ encoding }) => encoding.name + (encoding.isGuess ? ' (a guess; see --encoding)' : '')),
    ],
    ['Files', sources.length > 1 && describeCount(sources.length)],
    ['Size', describeBytes(bytes)],
    ['Entries', `${describeCount(entries)} in ${describeCount(lines)} lines`],
    [
      'Unmatched',
      unmatched > 0 && `${counted(unmatched, 'line', 'lines')} (see them with: kerf slice -q is:unmatched)`,
    ],
    [
      'Levels',
      Object.entries(levels)
        .map(([level, number]) => `${level} ${describeCount(number)}`)
        .join(', ') || 'none',
    ],
    ['First', first ?? 'no times found'],
    ['Last', last ?? false],
    ['Order', last !== null && (sorted ? 'sorted by time' : 'not sorted by time')],
    ['Zone', last !== null && distinct(sources, describeZone)],
    ['Year', years.length > 0 && `${Math.min(...years)} at the first entry (the timestamps have none; see --year)`],
    ['Engine', describeEngine(kernels)],
  ];
  return rows.map(([name, value]) => (value === false ? '' : `${name.padEnd(10)}${value}\n`)).join('');
}

export function info(paths: string[], flags: SourceOptions & { json?: boolean }): Promise<void> {
  return withLog(
    paths,
    flags,
    async (log, call) => {
      const description = await describeLog(log, call);
      if (flags.json) return writeOut(`${JSON.stringify(description.info)}\n`);
      await writeOut(asText(description));
      description.info.warnings.forEach(warn);
    },
    { printsWarningsItself: true },
  );
}
