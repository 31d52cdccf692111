import type { LogRequest, ParseOverrides } from '../../../../shared/api/model.ts';
import { failureUnlessRequested } from '../../../../shared/cancellation.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { messagesOf, readFailure } from '../../../../shared/warning.ts';
import { Emitter } from '../../io/async/emitter.ts';
import { statsAt } from '../../io/system/file-identity.ts';
import type { OpenedInput } from '../inputs/opened-input.ts';
import { OpenFile } from '../../io/bytes/open-file.ts';
import type { Source } from '../../core/source/source.ts';
import type { Stream } from '../streams/stream.ts';
import { Arrivals, type ArrivalSetup } from './arrivals.ts';
import { OpenedInputs, type InputOptions } from './opened-inputs.ts';
import { SourceSlots, type RotationSet } from './source-slots.ts';
import { Notes } from './notes.ts';
import { oldestFirst } from '../discovery/oldest-first.ts';
import { isStream, startStream, whenReadable, type StreamSetup } from '../streams/open-stream.ts';
import { inputPathOf, type Listing, type InputPath } from '../discovery/input-path.ts';
import { RotationSets, namePrefixes, type OverridesFor } from './rotation-sets.ts';
import { Watcher } from '../discovery/watcher.ts';

/** For a gathering that is followed: it closes a deleted file after this long, so that its disk space is freed. */
export const DROP_DELETED_MILLISECONDS = 30_000;

export interface SourceSetOptions extends ArrivalSetup, InputOptions, StreamSetup {
  overridesFor: OverridesFor;
  /** Whether a folder or glob with no file yet is fine. */
  mayBeEmpty?: boolean;
  /** Paths and identities of files that Kerf is writing. */
  outputs?: string[];
}

/** All the sources that some paths and commands give, kept in step with the files as they grow, rotate, come and go. */
export class SourceSet {
  readonly slots = new SourceSlots();
  readonly rotationSets: RotationSets;
  readonly notes = new Notes();
  readonly streams: Stream[] = [];
  /** Announces that a look may find something. Only a gathering that watches does so for files. */
  readonly mayHaveChanged = new Emitter();
  /** Whether a file that was named could not be read, while others could. */
  isIncomplete = false;

  readonly #setup: SourceSetOptions;
  readonly #places: InputPath[] = [];
  readonly #inputs: OpenedInputs;
  readonly #arrivals: Arrivals;
  readonly #watcher = new Watcher(() => this.mayHaveChanged.emit());
  #looking: Promise<unknown> = Promise.resolve();
  #idleMilliseconds = 0;

  /** Fails only if nothing at all can be read, or the wishes cannot be met. */
  static async open(request: LogRequest, setup: SourceSetOptions, signal: AbortSignal): Promise<SourceSet> {
    const sourceSet = new SourceSet(setup);
    try {
      await sourceSet.#open({ ...request, paths: oldestFirst(request.paths) }, signal);
      return sourceSet;
    } catch (error) {
      sourceSet.close();
      throw error;
    }
  }

  private constructor(setup: SourceSetOptions) {
    this.#setup = setup;
    this.rotationSets = new RotationSets(setup.overridesFor);
    this.#inputs = new OpenedInputs(this, setup, this.#watcher.wake);
    this.#arrivals = new Arrivals(this, this.#inputs, setup, this.#watcher.wake);
    for (const output of setup.outputs ?? []) this.ignore(output);
  }

  get sources(): Source[] {
    return this.slots.all.map((member) => member.source);
  }

  get inputs(): OpenedInput[] {
    return this.#inputs.all;
  }

  /** Whether nothing more can arrive: it has only streams, and they have ended. */
  get isExhausted(): boolean {
    return this.#places.length === 0 && this.streams.every((stream) => !stream.isRunning);
  }

  /** Keeps a file that Kerf writes, by path or identity, from becoming a source. */
  ignore(output: string): void {
    this.#arrivals.admission.ignore(output);
  }

  /** Brings the members up to date, and says whether any had changed. Looks run one after another. */
  refresh(): Promise<boolean> {
    return this.#inTurn(() => this.#refresh());
  }

  /** Takes on what has been unpacked since the last look. */
  addDecompressed(): void {
    this.#inputs.addDecompressed();
  }

  changeOverrides(set: RotationSet, wishes: ParseOverrides): Promise<void> {
    return this.#inTurn(() => this.#inputs.reread(set, wishes));
  }

  close(): void {
    this.#watcher.stop();
    this.#inputs.close();
    for (const stream of this.streams) stream.close();
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#looking.then(work);
    this.#looking = result.catch(() => {});
    return result;
  }

  #list(places = this.#places): Listing {
    const listing: Listing = { files: [], watched: new Map(), problems: [] };
    for (const place of places) place.list(listing);
    for (const problem of listing.problems) this.notes.add(readFailure(problem));
    if (listing.hasPipeEnded) this.notes.endPipe();
    return listing;
  }

  async #open({ paths, commands = [], include, exclude }: LogRequest, signal: AbortSignal): Promise<void> {
    const setup = this.#setup;
    const prefixes = namePrefixes(paths, (path) => statsAt(path)?.isDirectory() === true);
    const wanted: (InputPath | Stream)[] = [];
    const addStream = (stream: Stream): void => {
      this.streams.push(stream);
      wanted.push(stream);
    };
    for (const [index, path] of paths.entries()) {
      if (isStream(path)) addStream(await startStream({ path }, setup));
      else
        wanted.push(
          await inputPathOf(path, { include, exclude, withSiblings: setup.watches, prefix: prefixes[index]! }),
        );
    }
    for (const command of commands) addStream(await startStream({ command }, setup));
    await Promise.all(this.streams.map((stream) => whenReadable(stream, setup.streamTimeout, signal)));

    const failures: KerfError[] = [];
    for (const item of wanted) {
      try {
        await ('list' in item ? this.#openPlace(item, signal) : this.#openStream(item, signal));
      } catch (error) {
        if (!(error instanceof KerfError) || error.kind !== 'failure') throw error;
        failures.push(error);
      }
    }
    if (failures.length > 0 && this.slots.all.length === 0) throw failures[0];
    for (const failure of failures) this.notes.add(readFailure(failure));
    this.isIncomplete = failures.length > 0;
    this.slots.markRotations();
    this.#inputs.carryOverAll();
    if (setup.watches) this.#watcher.update(this.#list().watched, 0);
  }

  async #openPlace(place: InputPath, signal: AbortSignal): Promise<void> {
    this.#places.push(place);
    const { files } = this.#list([place]);
    // Opening it says what is wrong with it.
    if (place.isFile && !files.some((file) => file.role === 'named')) new OpenFile(place.typed).release();
    const opened = await this.#arrivals.admitFirst(files, signal);
    if (opened > 0 || this.#setup.mayBeEmpty) return;
    const reasons = messagesOf(this.notes.all.slice(0, 3));
    throw new KerfError(
      'failure',
      [
        `Found no log to read in ${place.typed}.`,
        ...(reasons.length > 0 ? reasons : ['Check the path and any patterns.']),
      ].join(' '),
    );
  }

  async #openStream(stream: Stream, signal: AbortSignal): Promise<void> {
    const set = this.rotationSets.obtain(`stream ${this.streams.indexOf(stream)} ${stream.label}`, stream.label);
    set.stream = stream;
    stream.changes.listen(this.#watcher.wake);
    await this.#arrivals.admitStream(stream, set, signal);
  }

  async #refresh(): Promise<boolean> {
    const started = performance.now();
    let listing: Listing | undefined;
    let hasChanged = true;
    try {
      listing = this.#list();
      this.#inputs.noteLocations(listing.files);
      hasChanged = this.#arrivals.refresh();
      // A copy is made before its original is truncated, but perhaps after the folder was listed.
      if (this.slots.all.some((member) => member.isLost && member.source.size > 0)) listing = this.#list();
      hasChanged = (await this.#arrivals.admitLater(listing.files)) || hasChanged;
    } catch (error) {
      const { signal } = this.#inputs;
      if (!signal.aborted) this.notes.add(readFailure(failureUnlessRequested(error, signal)));
    }
    if (!hasChanged)
      this.#idleMilliseconds =
        0.7 * this.#idleMilliseconds + 0.3 * Math.min(performance.now() - started, 2 * this.#idleMilliseconds + 1);
    if (this.#setup.watches) this.#watcher.update(listing?.watched ?? new Map(), this.#idleMilliseconds);
    return hasChanged;
  }
}
