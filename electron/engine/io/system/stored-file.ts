import { readFileSync, renameSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { ZodMiniType } from 'zod/mini';
import { KerfError } from '../../../../shared/errors.ts';
import { describeFileError, errorCode } from './file-errors.ts';
import { withLock } from './file-lock.ts';
import { configFolder, requireConfigFolder } from './config-folder.ts';
import { writeAtomically } from './write-atomically.ts';

const pendingWarnings: string[] = [];

const reportedFailures = new Set<string>();

/** Warnings about files that were set aside or could not be written. Each is returned once. */
export const takeStoreWarnings = (): string[] => pendingWarnings.splice(0);

/** `later`: written by a later release. */
type LoadFailure = 'damaged' | 'later';

function setAside(path: string, failure: LoadFailure): void {
  const aside = `${path}.${Date.now()}.unreadable`;
  try {
    renameSync(path, aside);
  } catch (error) {
    throw describeFileError(error, 'write', path);
  }
  const cause = failure === 'later' ? 'is from a later release of Kerf' : 'is damaged';
  pendingWarnings.push(`${basename(path)} ${cause}, so Kerf has begun a new one. The old one is kept as ${aside}.`);
}

/** A JSON file in the configuration folder, with a version. It is read each time, since several processes may share it. */
export class StoredFile<Content extends object> {
  readonly #name: string;
  readonly #version: number;
  readonly #schema: ZodMiniType<Content>;

  /** The schema must give defaults for an empty object. */
  constructor(name: string, version: number, schema: ZodMiniType<Content>) {
    this.#name = name;
    this.#version = version;
    this.#schema = schema;
  }

  /** What is stored; the defaults when there is nothing that this release can read. */
  read(): Content {
    try {
      const content = this.#load();
      if (typeof content === 'object') return content;
      if (content === 'damaged') return withLock(this.#path, () => this.#loadForChange());
    } catch {
      // Kerf works without its configuration folder. The cause is reported when something has to be stored.
    }
    return this.#schema.parse({});
  }

  /** Changes what is stored at this moment, so that another process's changes are kept. */
  change(edit: (content: Content) => Content): Content {
    requireConfigFolder();
    return withLock(this.#path, () => {
      const content = this.#schema.parse(edit(this.#loadForChange()));
      writeAtomically(this.#path, `${JSON.stringify({ version: this.#version, ...content }, null, 2)}\n`);
      return content;
    });
  }

  /** For a change that applies whether or not it can be stored. A failure to store it is only a warning, given once. */
  tryChange(edit: (content: Content) => Content): Content {
    try {
      return this.change(edit);
    } catch (error) {
      if (!(error instanceof KerfError)) throw error;
      if (!reportedFailures.has(error.message)) pendingWarnings.push(error.message);
      reportedFailures.add(error.message);
      return this.#schema.parse(edit(this.read()));
    }
  }

  get #path(): string {
    return join(configFolder(), this.#name);
  }

  /** A file that this release cannot understand is set aside, and never overwritten. */
  #loadForChange(): Content {
    const content = this.#load();
    if (typeof content === 'object') return content;
    if (content !== 'missing') setAside(this.#path, content);
    return this.#schema.parse({});
  }

  #load(): Content | LoadFailure | 'missing' {
    let text: string;
    try {
      text = readFileSync(this.#path, 'utf8');
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return 'missing';
      throw describeFileError(error, 'read', this.#path);
    }
    try {
      const { version, ...content } = JSON.parse(text) as { version: unknown };
      if (version === this.#version) return this.#schema.parse(content);
      return typeof version === 'number' && version > this.#version ? 'later' : 'damaged';
    } catch {
      return 'damaged';
    }
  }
}
