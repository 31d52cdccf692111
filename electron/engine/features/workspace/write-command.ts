import type { Params } from '../../../../shared/api/methods.ts';
import type { ParseOverrides, ViewSpec } from '../../../../shared/api/model.ts';
import type { CommandLine } from '../../../../shared/api/workspace-model.ts';
import { fieldTerm } from '../../../../shared/query/write-query.ts';
import { SECOND, toIso } from '../../../../shared/time/micros.ts';
import { storableSource } from '../../../../shared/source/remote-address.ts';
import type { RotationSet } from '../../sources/source-set/source-slots.ts';
import { isSameFile } from '../../io/system/file-identity.ts';
import { isDroppedCopy, resolveTypedPath } from '../../io/system/window-paths.ts';
import { isPipeCopy } from '../../sources/streams/pipe-copy.ts';
import { describeSource } from '../../query/log/log-state.ts';
import type { Log } from '../../query/log/log.ts';
import type { View } from '../../query/view/view.ts';
import { quoteWord, type Shell } from './quote-word.ts';
import { rotationsOf } from './rotations.ts';

type Request = Omit<Params<'writeCommand'>, 'view'>;

const OVERRIDE_FLAGS = {
  format: '--format',
  timeFormat: '--time-format',
  encoding: '--encoding',
  dayOrder: '--day-order',
  year: '--year',
  extract: '--extract',
} satisfies Record<Exclude<keyof ParseOverrides, 'zone' | 'shift' | 'salvage'>, string>;

/** A value that starts with a dash is joined to its flag, so that it cannot be taken for one. */
function option(flag: string, values: string | number | readonly string[] | undefined): string[] {
  return [values ?? []]
    .flat()
    .map(String)
    .flatMap((value) => (value.startsWith('-') ? [`${flag}=${value}`] : [flag, value]));
}

/** A named file, preceded by those of its rotations that the log picked up while it was open. */
function withRotations(log: Log, path: string, paths: string[]): string[] {
  const set = log.sourceSet.rotationSets.find(path);
  const sources = set ? log.sourceSet.slots.of(set).map(({ source }) => source) : [];
  const opened = (sources.length > 1 ? rotationsOf(path) : [])
    .filter(({ stats }) => sources.some(({ origin }) => isSameFile(origin.stats, stats)))
    .map((rotation) => rotation.path);
  return [...opened.filter((other) => !paths.includes(other)), path];
}

/** The files of the enabled sets. Null if any source is an archive member, which has no path. */
function shownFiles({ log, hidden }: View): string[] | null {
  const slots = log.sourceSet.slots.all.filter(({ set, isLost }) => !isLost && !set.stream?.state.command);
  if (slots.some(({ source }) => source.origin.label !== source.path)) return null;
  return [...new Set(slots.filter(({ set }) => !hidden.has(set.id)).map(({ source }) => source.path))];
}

function sourceArguments(view: View, { files }: Request, caveats: string[]): string[] {
  const { log, hidden, grouping } = view;
  const sets = log.sourceSet.rotationSets.all;
  const commands = sets.flatMap(({ id, stream }) => (hidden.has(id) ? [] : (stream?.state.command ?? [])));
  let paths = files.paths.map(resolveTypedPath);
  let off = sets.filter(({ id, stream }) => hidden.has(id) && !stream?.state.command);
  // A query can exclude sources, but only after their entries have been grouped.
  const named = off.every(({ key }) => paths.includes(key))
    ? paths.filter((path) => !off.some(({ key }) => key === path))
    : grouping && shownFiles(view);
  if (named && named.length + commands.length > 0) {
    paths = named;
    off = [];
  }
  if (grouping && off.length > 0) caveats.push('It leaves out the requests that touch a source which is switched off.');
  if (paths.some((path) => isDroppedCopy(path) || isPipeCopy(path)))
    caveats.push('It names a copy that lasts only while this Kerf runs.');
  if (paths.some((path) => storableSource(path) !== path))
    caveats.push('It leaves out the login or query of an address, which you must fill in.');
  if (commands.length > 0) caveats.push('It runs the command again.');
  return [
    ...paths.flatMap((path) => withRotations(log, path, paths)).map(storableSource),
    ...option('--include', files.include),
    ...option('--exclude', files.exclude),
    ...option('--command', commands),
    ...off.flatMap(({ name }) => option('-q', fieldTerm('source', name, true))),
  ];
}

function parseSettingArguments(log: Log, sets: RotationSet[], caveats: string[]): string[] {
  function shared(flag: string, values: Parameters<typeof option>[1][]): string[] {
    if (new Set(values.map((value) => JSON.stringify(option(flag, value)))).size <= 1) return option(flag, values[0]);
    caveats.push(`The sources differ in ${flag}, which a command sets for all of them, so it is left out.`);
    return [];
  }
  // The local zone is spelled out too, as the command may run under another.
  const zones = log.sourceSet.slots.all
    .map(describeSource)
    .filter(({ set }) => sets.some(({ id }) => id === set))
    .filter(
      ({ set, zoneAssumed, zoneFixed }) => !zoneFixed && (zoneAssumed || log.set(set).overrides.zone !== undefined),
    )
    .map(({ zone }) => zone);
  const overrides = Object.entries(OVERRIDE_FLAGS).flatMap(([name, flag]) =>
    shared(
      flag,
      sets.map((set) => set.overrides[name as keyof typeof OVERRIDE_FLAGS]),
    ),
  );
  const shifts = sets.flatMap(({ key, name, stream, overrides: { shift } }) =>
    shift ? `${stream ? name : key}=${shift > 0 ? '+' : ''}${shift / SECOND}s` : [],
  );
  const salvage = sets.some((set) => set.overrides.salvage) ? ['--salvage'] : [];
  return [...shared('--tz', zones), ...overrides, ...salvage, ...option('--shift', shifts)];
}

function filterArguments({ query, range, grouping }: ViewSpec): string[] {
  const { from = null, until = null } = range ?? {};
  return [
    ...option(query.startsWith('-') ? '--query' : '-q', query || undefined),
    ...option('--since', from === null ? undefined : toIso(from)),
    ...option('--until', until === null ? undefined : toIso(until)),
    ...option('--group-by', grouping?.by.join(',')),
    ...option('--group-start', grouping?.start),
    ...option('--group-end', grouping?.end),
  ];
}

/** `sources` and `settings` are the arguments that say what to read, and how. */
function commandText(sources: string[], spec: ViewSpec, settings: string[], request: Request): string {
  const shell: Shell = process.platform === 'win32' ? 'powershell' : 'posix';
  const { form = 'raw', bom, redact, withSource, out, context, sort } = request;
  const words = [
    'kerf',
    'slice',
    ...sources,
    ...filterArguments(spec),
    ...(sort ? option('--sort', sort.field) : option('--context', context)),
    ...(sort?.descending ? ['--desc'] : []),
    ...settings,
    ...(withSource && form === 'raw' ? ['--with-source'] : []),
    ...(redact ? ['--redact'] : []),
    ...option('-o', form === 'raw' ? undefined : form),
    ...(bom && form === 'csv' ? ['--bom'] : []),
    ...option('--out', out),
  ];
  return words.map((word) => quoteWord(word, shell)).join(' ');
}

export function writeCommand(view: View, request: Request): CommandLine {
  const { context, sort } = request;
  const caveats: string[] = [];
  if (context !== undefined && !sort) caveats.push('It gives the context of every match, not only of those you chose.');
  if (view.only) caveats.push('It is not limited to the bookmarks.');
  const shown = view.log.sourceSet.rotationSets.all.filter(({ id }) => !view.hidden.has(id));
  const spec = { query: view.queryText, range: view.filter.range, grouping: view.grouping };
  const sources = sourceArguments(view, request, caveats);
  return { text: commandText(sources, spec, parseSettingArguments(view.log, shown, caveats), request), caveats };
}

export const writeTableCommand = (spec: ViewSpec, request: Request): CommandLine => ({
  text: commandText(request.files.paths, spec, [], request),
  caveats: [],
});
