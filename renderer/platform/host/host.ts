import type { CallOptions } from '../../../shared/api/client.ts';
import type { Command } from '../../../shared/api/commands.ts';
import type { Launch } from '../../../shared/api/launch.ts';
import type { ChannelToEngine } from '../../../shared/api/protocol.ts';

/** Where a slice goes: the engine writes `path`, then `deliver` hands it to the user. */
export interface SaveTarget {
  path: string;
  /** What to call the result when telling the user that it is saved. */
  label: string;
  deliver(): Promise<void>;
}

/** Keeps the files of one drop together: they share a `batch`, and `folders` is the file's path within it. */
export interface UploadLocation {
  batch: string;
  folders: string[];
}

/** The system's notifications. */
export interface Notifier {
  /** Asks for permission if needed, which a browser allows only just after a click or key press. */
  allow(): Promise<boolean>;
  /** Replaces the one before with the same tag. Without permission it does nothing. */
  show(notification: { title: string; body: string; tag: string; onClick(): void }): void;
}

/** All that differs between the desktop and a browser. A failure rejects with a `KerfError`. */
export interface Host {
  readonly channel: ChannelToEngine;
  readonly notifier: Notifier;
  /** The system's open dialog. Null in a browser, where the window lists the server's folders itself. */
  readonly pickPaths: ((kind: 'files' | 'folder') => Promise<string[]>) | null;
  /** A path by which the engine can read a dropped file. A browser has to upload it first, and reports progress. */
  pathOfFile(file: File, options: CallOptions, uploadLocation?: UploadLocation): Promise<string>;
  /** Null when the user cancels. */
  chooseSaveTarget(suggestedName: string): Promise<SaveTarget | null>;
  /**
   * Reports what to open: first the command line's logs, later what the OS sends. Events are queued until there is a
   * listener.
   */
  onLaunch(listener: (launch: Launch) => void): void;
  /** Commands chosen from the desktop's menu. */
  onCommand(listener: (command: Command) => void): void;
}
