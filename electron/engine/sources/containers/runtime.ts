// What Kerf needs to know of a container tool. Kerf runs the user's own client, so that its configuration applies.
import type { ContainerAddress } from '../../../../shared/source/container-address.ts';

export interface Container {
  /** Its source's name. A container that replaces it under this name continues that source. */
  name: string;
  /** Stays the same through restarts. */
  id: string;
  /** Names it alone. */
  address: ContainerAddress;
  image: string;
  status: string;
  isRunning: boolean;
  /** False until it has first started. */
  hasLog: boolean;
  /** Changes, sooner or later, when a container that is not running has run in the meantime. */
  revision: string;
  /** Where each run has a log of its own: how many runs came before this one. Otherwise 0. */
  restarts: number;
}

export interface LogOptions {
  follows?: boolean;
  /** The log of the run before the latest restart. */
  previous?: boolean;
  /** An RFC 3339 time in whole seconds. */
  since?: string | null;
  tail?: number | null;
}

export interface Runtime {
  program: string;
  /** The environment variable that replaces `program`. */
  variable: string;
  /** What an address stands for, in messages. */
  noun: string;
  /** Whether `logs` prints a container's standard error on its own. */
  logsToStderr: boolean;
  listArguments(address: ContainerAddress): string[];
  /** The containers in the listing that the address names. Throws if the output is not a listing. */
  parseListing(output: string, address: ContainerAddress): Container[];
  /** Each line that these print begins with a timestamp and a space. */
  logArguments(container: Container, options: LogOptions): string[];
  /** Undoes what the timestamps did to a line. */
  repairLine?(line: Buffer): Buffer;
  /** The way out, for the first pattern that the tool's error text matches. */
  advice: [RegExp, string][];
}

/** A value is joined to its flag, so that it cannot be taken for another flag. */
export const flag = (name: string, value: string | number | boolean | null | undefined): string[] =>
  !value ? [] : [value === true ? `--${name}` : `--${name}=${value}`];
