import type { LogRequest, ParseOverrides } from '../../../../shared/api/model.ts';
import { failureUnlessRequested } from '../../../../shared/cancellation.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { isContainerAddress } from '../../../../shared/source/container-address.ts';
import { isRemoteAddress } from '../../../../shared/source/remote-address.ts';
import { messagesOf, readFailure } from '../../../../shared/warning.ts';
import { Emitter } from '../../io/async/emitter.ts';
import { statsAt } from '../../io/system/file-identity.ts';
import type { OpenedInput } from '../inputs/opened-input.ts';
import { OpenFile } from '../../io/bytes/open-file.ts';
import type { Source } from '../../core/source/source.ts';
import type { ContainerInputs } from '../containers/container-inputs.ts';
import type { RemoteInputs } from '../remote/remote-inputs.ts';
import type { Stream } from '../streams/stream.ts';
import { NewFiles, type NewFileOptions } from './new-files.ts';
import { OpenedInputs, type InputOptions } from './opened-inputs.ts';
import { SourceSlots, type RotationSet } from './source-slots.ts';
import { WarningList } from './warning-list.ts';
import { oldestFirst } from '../discovery/oldest-first.ts';
import { isStream, startStream, whenReadable, type StreamSetup } from '../streams/open-stream.ts';
import { inputPathOf, type Listing, type InputPath } from '../discovery/input-path.ts';
import { RotationSets, namePrefixes, type OverridesFor } from './rotation-sets.ts';
import { Watcher } from '../discovery/watcher.ts';

/** While following, a deleted file is closed after this long, so that its disk space is freed. */
export const DROP_DELETED_MILLISECONDS = 30_000;

export interface SourceSetOptions extends NewFileOptions, InputOptions, StreamSetup {
  overridesFor: OverridesFor;
  /** Whether a folder or glob with no file yet is fine. */
  mayBeEmpty?: boolean;
  /** Paths and identities of files that Kerf is writing. */
  outputs?: string[];
  /** Whether work that would fetch much of a remote source waits for approval. Otherwise it warns, and goes on. */
  asksBeforeFetching?: boolean;
}

/** All the sources that some paths and commands give, kept in step with the files as they grow, rotate, come and go. */
export class SourceSet {
  readonly slots = new SourceSlots();
  readonly rotationSets: RotationSets;
  readonly warnings = new WarningList();
  readonly streams: Stream[] = [];
  /** Signals that the state of a stream has changed, also of one that was added later. */
  readonly streamChanges = new Emitter();
  /** Signals that a source may have changed. For files it does so only with the option `watches`. */
  readonly mayHaveChanged = new Emitter();
  /** Whether a file that was named could not be read, while others could. */
  isIncomplete = false;
  /** Whether the copy of standard input is complete. */
  hasPipeEnded = false;
  readonly pipeEnded = new Emitter();
  /** Null if all sources are on this machine. */
  remote: RemoteInputs | null = null;

  readonly #setup: SourceSetOptions;
  readonly #inputPaths: InputPath[] = [];
  readonly #inputs: OpenedInputs;
  readonly #newFiles: NewFiles;
  readonly #watcher = new Watcher(() => this.mayHaveChanged.emit());
  #containers: ContainerInputs | null = null;
  #queue: Promise<unknown> = Promise.resolve();
  #idleMilliseconds = 0;

  /** Fails only if nothing at all can be read, or the overrides are invalid. */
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
    this.#newFiles = new NewFiles(this, this.#inputs, setup, this.#watcher.wake);
    for (const output of setup.outputs ?? []) this.ignore(output);
  }

  get sources(): Source[] {
    return this.slots.all.map((slot) => slot.source);
  }

  get inputs(): OpenedInput[] {
    return this.#inputs.all;
  }

  /** Whether nothing more can arrive: it has only streams, and they have ended. */
  get isExhausted(): boolean {
    if (this.#containers?.isWatching) return false;
    return this.#inputPaths.length === 0 && this.streams.every((stream) => !stream.isRunning);
  }

  /** Keeps a file that Kerf writes, by path or identity, from becoming a source. */
  ignore(output: string): void {
    this.#newFiles.filter.ignore(output);
  }

  /** Brings the sources up to date, and returns whether any has changed. Refreshes never overlap. */
  refresh(): Promise<boolean> {
    return this.#serialised(() => this.#refresh());
  }

  /** Takes ownership of a stream that has started elsewhere, and whose text needs these overrides. */
  addStream(stream: Stream, overrides: ParseOverrides, signal: AbortSignal): Promise<void> {
    this.streams.push(stream);
    return this.#serialised(() => this.#openStream(stream, signal, overrides));
  }

  /** Adds the sources that have been extracted since the last refresh. */
  addDecompressed(): void {
    this.#inputs.addDecompressed();
  }

  changeOverrides(set: RotationSet, overrides: ParseOverrides): Promise<void> {
    return this.#serialised(() => this.#inputs.reread(set, overrides));
  }

  close(): void {
    this.#watcher.stop();
    this.#inputs.close();
    this.remote?.close();
    this.#containers?.close();
    for (const stream of this.streams) stream.close();
  }

  #serialised<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => {});
    return result;
  }

  #list(inputPaths = this.#inputPaths): Listing {
    const listing: Listing = { files: [], watched: new Map(), errors: [] };
    for (const inputPath of inputPaths) inputPath.list(listing);
    for (const error of listing.errors) this.warnings.add(readFailure(error));
    if (listing.hasPipeEnded && !this.hasPipeEnded) {
      this.hasPipeEnded = true;
      this.pipeEnded.emit();
    }
    return listing;
  }

  async #open({ paths, commands = [], include, exclude }: LogRequest, signal: AbortSignal): Promise<void> {
    const setup = this.#setup;
    const local = paths.filter((path) => !isRemoteAddress(path) && !isContainerAddress(path));
    const prefixes = namePrefixes(local, (path) => statsAt(path)?.isDirectory() === true);
    if (paths.some(isContainerAddress)) await this.#openContainers(paths.filter(isContainerAddress), signal);
    if (paths.some(isRemoteAddress)) await this.#connect({ paths, commands, include, exclude }, signal);
    const requested: (InputPath | Stream)[] = [];
    const addStream = (stream: Stream): void => {
      this.streams.push(stream);
      requested.push(stream);
    };
    for (const path of paths) {
      const remote = this.remote?.of(path);
      if (remote) requested.push(...remote);
      else if (isContainerAddress(path)) this.#containers!.of(path).forEach(addStream);
      else if (isStream(path)) addStream(await startStream({ path }, setup));
      else
        requested.push(
          await inputPathOf(path, {
            include,
            exclude,
            withSiblings: setup.watches,
            prefix: prefixes[local.indexOf(path)]!,
          }),
        );
    }
    for (const command of commands) addStream(await startStream({ command }, setup));
    await Promise.all(this.streams.map((stream) => whenReadable(stream, setup.streamTimeout, signal)));

    const failures = [...(this.#containers?.failures ?? [])];
    for (const item of requested) {
      try {
        await ('list' in item ? this.#openInputPath(item, signal) : this.#openStream(item, signal));
      } catch (error) {
        if (!(error instanceof KerfError) || error.kind !== 'failure') throw error;
        failures.push(error);
      }
    }
    const isEmpty = this.slots.all.length === 0 && !this.#inputPaths.some((each) => each.hasPostponedFiles);
    if (failures.length > 0 && isEmpty) {
      // Each host has a reason of its own.
      const reasons = new Set(failures.map(({ message }) => message));
      throw (this.remote ?? this.#containers) && reasons.size > 1
        ? new KerfError('failure', [...reasons].join('\n'))
        : failures[0];
    }
    // A host's failure is reported for as long as it lasts.
    const ofHosts = this.remote?.all.map(({ failure }) => failure) ?? [];
    for (const failure of failures) if (!ofHosts.includes(failure)) this.warnings.add(readFailure(failure));
    this.isIncomplete = failures.length > 0;
    this.slots.markRotations();
    this.#inputs.shareAllSettings();
    if (setup.watches) this.#watcher.update(this.#list().watched, 0);
    for (const input of this.remote?.all ?? []) input.start(setup.watches);
  }

  async #connect({ paths, commands = [], include, exclude }: LogRequest, signal: AbortSignal): Promise<void> {
    const { RemoteInputs } = await import('../remote/remote-inputs.ts');
    const { watches, asksBeforeFetching = false } = this.#setup;
    this.remote = new RemoteInputs([...new Set(paths.filter(isRemoteAddress))], {
      include,
      exclude,
      withSiblings: watches,
      asksBeforeFetching,
      fetchesGrowth: !asksBeforeFetching,
      prefixesOf: (onHost) => namePrefixes(onHost, (path) => path.endsWith('/')),
      onWarning: (warning) => this.warnings.add(warning),
      onPolled: this.#watcher.wake,
      onFailureChanged: () => this.warnings.changes.emit(),
    });
    const hasOtherSources = commands.length > 0 || !paths.every(isRemoteAddress);
    // A command's output is in order, so it cannot begin without a host. A window can add one later.
    await (asksBeforeFetching ? this.remote.connectSome(hasOtherSources, signal) : this.remote.connect(signal));
  }

  async #openContainers(addresses: string[], signal: AbortSignal): Promise<void> {
    const { ContainerInputs } = await import('../containers/container-inputs.ts');
    const { watches, mayBeEmpty = false } = this.#setup;
    const options = { follows: watches, mayBeEmpty, onWarning: this.warnings.add.bind(this.warnings) };
    this.#containers = new ContainerInputs(addresses, options, this.#watcher.wake);
    await this.#containers.open(signal);
  }

  /** Returns whether any container has joined. */
  async #addJoinedContainers(): Promise<boolean> {
    const joined = this.#containers?.takeJoined() ?? [];
    const { signal } = this.#inputs;
    this.streams.push(...joined);
    for (const stream of joined) {
      stream.spool.file.refresh();
      await this.#openStream(stream, signal).catch((error: unknown) => {
        if (signal.aborted) throw error;
        this.warnings.add(readFailure(error));
      });
    }
    if (joined.length > 0) this.streamChanges.emit();
    return joined.length > 0;
  }

  async #openInputPath(inputPath: InputPath, signal: AbortSignal): Promise<void> {
    this.#inputPaths.push(inputPath);
    inputPath.throwIfFailed?.();
    const { files } = this.#list([inputPath]);
    // Opening it throws the error that explains why it was not listed.
    if (inputPath.isFile && !files.some((file) => file.role === 'named')) new OpenFile(inputPath.typed).release();
    const count = await this.#newFiles.addInitial(files, signal);
    if (count > 0 || this.#setup.mayBeEmpty || inputPath.hasPostponedFiles) return;
    const reasons = messagesOf(this.warnings.all.slice(0, 3));
    throw new KerfError(
      'failure',
      [
        `Found no log to read in ${inputPath.typed}.`,
        ...(reasons.length > 0 ? reasons : ['Check the path and any patterns.']),
      ].join(' '),
    );
  }

  async #openStream(stream: Stream, signal: AbortSignal, overrides?: ParseOverrides): Promise<void> {
    const set = this.rotationSets.obtain(`stream ${this.streams.indexOf(stream)} ${stream.label}`, stream.label);
    set.stream = stream;
    if (overrides) set.overrides = overrides;
    let { state } = stream;
    stream.changes.listen(() => {
      this.#watcher.wake();
      if (stream.state === state) return;
      state = stream.state;
      this.streamChanges.emit();
    });
    await this.#newFiles.addStream(stream, set, signal);
  }

  async #refresh(): Promise<boolean> {
    const started = performance.now();
    let listing: Listing | undefined;
    let hasChanged = true;
    try {
      listing = this.#list();
      this.#inputs.updateLocations(listing.files);
      hasChanged = this.#newFiles.refresh();
      // A copy is made before its original is truncated, but perhaps after the folder was listed.
      if (this.slots.all.some((slot) => slot.isLost && slot.source.size > 0)) listing = this.#list();
      hasChanged = (await this.#newFiles.addNew(listing.files)) || hasChanged;
      hasChanged = (await this.#addJoinedContainers()) || hasChanged;
    } catch (error) {
      const { signal } = this.#inputs;
      if (!signal.aborted) this.warnings.add(readFailure(failureUnlessRequested(error, signal)));
    }
    if (!hasChanged)
      this.#idleMilliseconds =
        0.7 * this.#idleMilliseconds + 0.3 * Math.min(performance.now() - started, 2 * this.#idleMilliseconds + 1);
    if (this.#setup.watches) this.#watcher.update(listing?.watched ?? new Map(), this.#idleMilliseconds);
    return hasChanged;
  }
}
