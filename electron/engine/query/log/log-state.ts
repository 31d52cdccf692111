import type { LogState, SourceState, StreamState } from '../../../../shared/api/model.ts';
import { fixedZoneOf, formatsOf } from '../../../../shared/format/definition/parse-settings.ts';
import { zoneNamed } from '../../../../shared/time/zone.ts';
import { distinctWarnings, messagesOf, readFailure } from '../../../../shared/warning.ts';
import { addon } from '../../io/bytes/addon.ts';
import type { SourceSet } from '../../sources/source-set/source-set.ts';
import type { SourceSlot, RotationSet } from '../../sources/source-set/source-slots.ts';
import { warningsOf } from '../../sources/source-set/warnings.ts';
import { totalsOf } from '../../core/index/totals.ts';
import { spanAtEnds } from '../../core/source/time-context.ts';
import { failureOfCopy, isPipeCopy } from '../../sources/streams/pipe-copy.ts';
import { isPermanent } from './permanent-error.ts';
import type { Log } from './log.ts';
import { endCursor } from './offset-cursor.ts';

export function describeSource({ source, set, contentId, followsRotation }: SourceSlot): SourceState {
  const { origin, spec, detection } = source;
  return {
    set: set.id,
    lineage: contentId,
    followsRotation,
    start: spec.extent.start,
    path: source.path,
    name: source.name,
    bytes: source.size,
    format: spec.settings.format.name,
    formatTitle: spec.settings.format.title,
    otherFormatTitles: formatsOf(spec.settings.format)
      .slice(1)
      .map(({ title }) => title),
    encoding: origin.encoding.name,
    encodingGuessed: origin.encoding.isGuess,
    zone: spec.settings.clock.zone ?? zoneNamed(null).name,
    zoneAssumed: detection.guesses.zone,
    zoneFixed: detection.guesses.zone && fixedZoneOf(spec.settings.format) !== undefined,
    yearAssumed: detection.guesses.year,
    dayOrder: detection.dayOrder,
    timed: source.parser.timed,
  };
}

/** Standard input is read from a growing copy, but to the user it is a pipe. */
function streamOf({ key, stream }: RotationSet, { hasPipeEnded }: SourceSet): StreamState | null {
  if (stream || !isPipeCopy(key)) return stream?.state ?? null;
  const status = !hasPipeEnded ? 'running' : failureOfCopy(key) ? 'stopped' : 'ended';
  return { command: null, status, failure: null, failureCause: null, errorText: '' };
}

function describeRemote({ sourceSet: { remote }, indexes }: Log): Pick<LogState, 'remote'> {
  if (!remote) return {};
  const unindexedBytes = indexes.reduce((sum, index) => sum + (index.isDeferred ? index.source.size : 0), 0);
  return { remote: { unindexedBytes, requestedBytes: remote.approval.requestedBytes, failures: remote.failures } };
}

/** The state of a log, as it is sent to the window. */
export function describeLog(log: Log): LogState {
  const { sourceSet, indexes } = log;
  const failed = [...sourceSet.inputs, ...indexes.filter(({ error }) => isPermanent(error))];
  const errors = failed.flatMap(({ error }) => (error ? [readFailure(error)] : []));
  const notes = sourceSet.warnings.notes;
  const noteTexts = messagesOf(notes);
  const warnings = distinctWarnings([...warningsOf(sourceSet), ...errors]).filter(
    ({ message }) => !noteTexts.includes(message),
  );
  return {
    id: log.id,
    name: log.name,
    sources: sourceSet.slots.all.map(describeSource),
    sets: sourceSet.rotationSets.all.map((set) => ({
      name: set.name,
      wishes: set.overrides,
      stream: streamOf(set, sourceSet),
    })),
    end: endCursor(log.sources),
    fields: log.fields.summaries,
    levelled: log.fields.levelled,
    unpacked: log.decompressed,
    indexed: log.indexed,
    ...totalsOf(indexes),
    ...(indexes.every((index) => index.isComplete) ? null : spanAtEnds(log.sources)),
    native: addon() !== null,
    warnings: messagesOf(warnings),
    warningDetails: warnings,
    notes: noteTexts,
    noteDetails: notes,
    generation: log.generation,
    ...describeRemote(log),
  };
}
