import { toIso } from '../../../../shared/time/micros.ts';
import { zoneNamed } from '../../../../shared/time/zone.ts';
import { messagesOf } from '../../../../shared/warning.ts';
import { totalsOf } from '../../core/index/totals.ts';
import type { Source } from '../../core/source/source.ts';
import { addon } from '../../io/bytes/addon.ts';
import { warningsOf } from '../../sources/source-set/warnings.ts';
import type { Call } from './call.ts';
import { indexSources } from './index-sources.ts';
import type { OpenedLog } from './opened-log.ts';
import { withAllFormats } from './rare-formats.ts';
import type { LogInfo } from './types.ts';

/** How one source is read, with what had to be assumed. */
export interface SourceDetails {
  format: { name: string; title: string };
  encoding: { name: string; isGuess: boolean };
  /** Null where the timestamps name their own. */
  assumedZone: string | null;
  assumedYear: number | null;
}

export interface LogDescription {
  info: LogInfo;
  sources: SourceDetails[];
  /** The instruction set that the addon uses; null without the addon. */
  kernels: string | null;
}

const distinct = (names: string[]): string => [...new Set(names)].join(', ');

function detailsOf({ spec, origin, detection: { settings, guesses } }: Source): SourceDetails {
  return {
    format: spec.settings.format,
    encoding: origin.encoding,
    assumedZone: guesses.zone ? zoneNamed(settings.clock.zone).name : null,
    assumedYear: guesses.year,
  };
}

/** Those of a sample of the entries. */
export async function fieldNamesOf({ sourceSet }: OpenedLog, { signal }: Call): Promise<string[]> {
  const { sampledFieldNames } = await import('../../query/log/query-check.ts');
  return sampledFieldNames(sourceSet.sources, signal);
}

export async function describeLog(log: OpenedLog, call: Call): Promise<LogDescription> {
  const files = await describeFiles(log, call);
  return log.tables.length === 0
    ? files
    : (await import('./table-info.ts')).describeWithTables(files, log.tables, call);
}

async function describeFiles({ sourceSet }: OpenedLog, call: Call): Promise<LogDescription> {
  const { sources } = sourceSet;
  const totals = totalsOf(await withAllFormats(sourceSet, call, (own) => indexSources(sources, own)));
  const warnings = warningsOf(sourceSet);
  const info = {
    format: distinct(sources.map(({ spec }) => spec.settings.format.name)),
    encoding: distinct(sources.map(({ origin }) => origin.encoding.name)),
    ...totals,
    first: totals.first === null ? null : toIso(totals.first),
    last: totals.last === null ? null : toIso(totals.last),
    bytes: sources.reduce((sum, source) => sum + source.size, 0),
    native: addon() !== null,
    warnings: messagesOf(warnings),
    warningDetails: warnings,
  };
  return {
    info,
    // Naming the local time zone loads ICU's data, which a caller that only takes `info` need not wait for.
    get sources() {
      return sources.map(detailsOf);
    },
    get kernels() {
      return addon()?.chooseKernels(0) ?? null;
    },
  };
}
