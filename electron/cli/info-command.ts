import { describeBytes } from '../../shared/text/describe-bytes.ts';
import { counted, describeCount } from '../../shared/text/describe-count.ts';
import { toIso } from '../../shared/time/micros.ts';
import { zoneNamed } from '../../shared/time/zone.ts';
import { messagesOf } from '../../shared/warning.ts';
import { addon } from '../engine/io/bytes/addon.ts';
import type { SourceSet } from '../engine/sources/source-set/source-set.ts';
import { warningsOf } from '../engine/sources/source-set/warnings.ts';
import { totalsOf, type Totals } from '../engine/core/index/totals.ts';
import type { Source } from '../engine/core/source/source.ts';
import { indexSources, withSources } from './open-sources.ts';
import type { SourceFlags } from './options.ts';
import { warn, writeOut } from './terminal/terminal.ts';

const distinct = (sources: readonly Source[], describe: (source: Source) => string): string =>
  [...new Set(sources.map(describe))].join(', ');

function describeZone({ detection: { settings: reading, guesses } }: Source): string {
  return guesses.zone
    ? `${zoneNamed(reading.clock.zone).name} (the timestamps name none; see --tz)`
    : 'as the timestamps say';
}

function describePath(): string {
  const native = addon();
  if (native) return `native (${native.chooseKernels(0)})`;
  return process.env.KERF_NATIVE === '0'
    ? 'TypeScript (KERF_NATIVE=0)'
    : 'TypeScript (the faster C addon is not built; to build it, run: kerf setup)';
}

function asText(
  sources: readonly Source[],
  { entries, lines, unmatched, levels, first, last, sorted }: Totals,
): string {
  const years = sources.flatMap((source) => source.detection.guesses.year ?? []);
  const rows: [string, string | false][] = [
    [
      'Format',
      distinct(sources, ({ spec: { settings: reading } }) => `${reading.format.title} (${reading.format.name})`),
    ],
    [
      'Encoding',
      distinct(
        sources,
        ({ origin: { encoding } }) => encoding.name + (encoding.isGuess ? ' (a guess; see --encoding)' : ''),
      ),
    ],
    ['Files', sources.length > 1 && describeCount(sources.length)],
    ['Size', describeBytes(sources.reduce((sum, source) => sum + source.size, 0))],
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
    ['First', first === null ? 'no times found' : toIso(first)],
    ['Last', last !== null && toIso(last)],
    ['Order', last !== null && (sorted ? 'sorted by time' : 'not sorted by time')],
    ['Zone', last !== null && distinct(sources, describeZone)],
    ['Year', years.length > 0 && `${Math.min(...years)} at the first entry (the timestamps have none; see --year)`],
    ['Engine', describePath()],
  ];
  return rows.map(([name, value]) => (value === false ? '' : `${name.padEnd(10)}${value}\n`)).join('');
}

async function describe(sourceSet: SourceSet, asJson: boolean): Promise<void> {
  const { sources } = sourceSet;
  const warnings = warningsOf(sourceSet);
  const totals = totalsOf(await indexSources(sources, new AbortController().signal));
  if (!asJson) {
    await writeOut(asText(sources, totals));
    messagesOf(warnings).forEach(warn);
    return;
  }
  const report = {
    format: distinct(sources, (source) => source.spec.settings.format.name),
    encoding: distinct(sources, (source) => source.origin.encoding.name),
    ...totals,
    first: totals.first === null ? null : toIso(totals.first),
    last: totals.last === null ? null : toIso(totals.last),
    bytes: sources.reduce((sum, source) => sum + source.size, 0),
    native: addon() !== null,
    warnings: messagesOf(warnings),
    warningDetails: warnings,
  };
  await writeOut(`${JSON.stringify(report)}\n`);
}

export const info = (paths: string[], flags: SourceFlags & { json?: boolean }): Promise<void> =>
  withSources(paths, flags, {}, (sourceSet) => describe(sourceSet, flags.json === true));
