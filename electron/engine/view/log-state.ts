import type { LogState, SourceState, StreamState } from '../../../shared/api/model.ts';
import { toErrorData } from '../../../shared/errors.ts';
import { zoneNamed } from '../../../shared/time/zone.ts';
import { addon } from '../bytes/addon.ts';
import type { Gathering } from '../gather/gathering.ts';
import type { Member, SourceSet } from '../gather/members.ts';
import { warningsOf } from '../gather/warnings.ts';
import { totalsOf } from '../index/totals.ts';
import { spanAtEnds } from '../source/time-context.ts';
import { failureOfCopy, isPipeCopy } from '../stream/pipe-copy.ts';
import { isLasting } from './lasting-error.ts';
import type { Log } from './log.ts';

export function describeSource({ source, set, lineage, followsRotation }: Member): SourceState {
  const { origin, spec, detection } = source;
  return {
    set: set.id,
    lineage,
    followsRotation,
    start: spec.extent.start,
    path: source.path,
    name: source.name,
    bytes: source.size,
    format: spec.reading.format.name,
    formatTitle: spec.reading.format.title,
    encoding: origin.encoding.name,
    encodingGuessed: origin.encoding.isGuess,
    zone: spec.reading.clock.zone ?? zoneNamed(null).name,
    zoneAssumed: detection.guesses.zone,
    zoneFixed: detection.guesses.zone && spec.reading.format.time?.zone !== undefined,
    yearAssumed: detection.guesses.year,
    dayOrder: detection.dayOrder,
    timed: source.parser.timed,
  };
}

/** Standard input is read from a growing copy, but to the user it is a pipe. */
function streamOf({ key, stream }: SourceSet, { notes }: Gathering): StreamState | null {
  if (stream || !isPipeCopy(key)) return stream?.state ?? null;
  const status = !notes.hasPipeEnded ? 'running' : failureOfCopy(key) ? 'stopped' : 'ended';
  return { command: null, status, failure: null, errorText: '' };
}

/** A log as the window is told of it. */
export function describeLog(log: Log): LogState {
  const { gathering, indexes } = log;
  const failed = [...gathering.intakes, ...indexes.filter(({ error }) => isLasting(error))];
  const errors = failed.flatMap(({ error }) => (error ? [toErrorData(error).message] : []));
  const notes = gathering.notes.routine;
  return {
    id: log.id,
    name: log.name,
    sources: gathering.members.all.map(describeSource),
    sets: gathering.sets.all.map((set) => ({ name: set.name, wishes: set.wishes, stream: streamOf(set, gathering) })),
    fields: log.fields.summaries,
    levelled: log.fields.levelled,
    unpacked: log.unpacked,
    indexed: log.indexed,
    ...totalsOf(indexes),
    ...(indexes.every((index) => index.isComplete) ? null : spanAtEnds(log.sources)),
    native: addon() !== null,
    warnings: [...new Set([...warningsOf(gathering), ...errors])].filter((text) => !notes.includes(text)),
    notes,
    generation: log.generation,
  };
}
