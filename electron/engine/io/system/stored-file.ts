import { readFileSync, renameSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { ZodMiniType } from 'zod/mini';
import { KerfError } from '../../../../shared/errors.ts';
import { describeFileError, errorCode } from './file-errors.ts';
import { withLock } from './file-lock.ts';
import { configFolder, requireConfigFolder } from './config-folder.ts';
import { writeAtomically } from './write-atomically.ts';

const untold: string[] = [];

const toldFailures = new Set<string>();

/** What the user has yet to be told of files that were set aside or could not be written. Each sentence is given once. */
export const takeStoreWarnings = (): string[] => untold.splice(0);

/** `later`: written by a later release. */
type Fault = 'damaged' | 'later';

function setAside(path: string, fault: Fault): void {
  const aside = `${path}.${Date.now()}.unreadable`;
  try {
    renameSync(path, aside);
  } catch (error) {
    throw describeFileError(error, 'write', path);
  }
  const cause = fault === 'later' ? 'is from a later release of Kerf' : 'is damaged';
  untold.push(`${basename(path)} ${cause}, so Kerf has begun a new one. The old one is kept as ${aside}.`);
}

/** A JSON file in Kerf's home, with a version. It is read afresh each time, since several Kerfs may share it. */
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
      // Kerf works without its home. The cause is told when something has to be stored.
    }
    return this.#schema.parse({});
  }

  /** Changes what is stored at this moment, so that another Kerf's changes stay. */
  change(edit: (content: Content) => Content): Content {
    requireConfigFolder();
    return withLock(this.#path, () => {
      const content = this.#schema.parse(edit(this.#loadForChange()));
      writeAtomically(this.#path, `${JSON.stringify({ version: this.#version, ...content }, null, 2)}\n`);
      return content;
    });
  }

  /** For what is in force whether it is remembered or not. A failure to store it is only a warning, given once. */
  changeIfAble(edit: (content: Content) => Content): Content {
    try {
      return this.change(edit);
    } catch (error) {
      if (!(error instanceof KerfError)) throw error;
      if (!toldFailures.has(error.message)) untold.push(error.message);
      toldFailures.add(error.message);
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

  #load(): Content | Fault | 'missing' {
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
