// The requests and states of syslog listeners and senders, for the command line and the window.
import type { CursorRange, ViewId } from './model.ts';

/** Paths of PEM files: the authorities to trust, and this side's own certificate and key. */
export interface CertificateFiles {
  ca?: string;
  cert?: string;
  key?: string;
}

/** As typed. An address is `PORT` or `HOST:PORT`, a size is like `100MB`, and a length of time like `30d`. */
export interface ListenRequest extends CertificateFiles {
  dir: string;
  udp?: string;
  tcp?: string;
  tls?: string;
  unix?: string;
  otlp?: string;
  /** The zone of timestamps that name none. */
  tz?: string;
  rollSize?: string;
  keep?: string;
  keepSize?: string;
  maxMessage?: string;
  maxRequest?: string;
  maxConnections?: number;
  idle?: string;
}

export interface ListenCounts {
  /** Messages taken for the store. */
  received: number;
  /** Those among them that were too long, or whose connection ended midway. */
  cut: number;
  /** Datagrams lost because the system's buffer or the disk was full. */
  dropped: number;
  /** Connections and OTLP requests that were refused. */
  refused: number;
}

/** Syslog header values that replace each entry's own. */
export interface HeaderOverrides {
  host?: string;
  app?: string;
  facility?: string;
  severity?: string;
}

export interface SendRequest extends CertificateFiles, HeaderOverrides {
  view: ViewId;
  run?: CursorRange;
  /** Those after the first are for failover. */
  urls: string[];
  rfc?: '5424' | '3164';
  /** The size limit of a message as typed, such as `8096` or `64KiB`. */
  maxMessage?: string;
  /** For HTTP, each as `Name: value`. */
  headers?: string[];
  redact?: boolean;
  /** Whether to go on with the entries that arrive. */
  follow?: boolean;
}

export type JobId = number;

export interface JobProgress {
  id: JobId;
  /** Rises with each change. */
  revision: number;
  isRunning: boolean;
  /** What is delaying the job, or once it has ended, why it failed. */
  trouble: string | null;
}

export interface ListenerState extends JobProgress, ListenCounts {
  kind: 'listener';
  folder: string;
  /** As URLs, with the ports that were assigned. */
  addresses: string[];
  lastRefusal: string | null;
}

export interface SenderState extends JobProgress {
  kind: 'sender';
  url: string;
  /** Entries that the receiver has confirmed, and those among them that were cut to fit. */
  sent: number;
  cut: number;
  /** Those that were sent whole, with no size limit set, though common receivers would cut them. */
  oversized: number;
  /** Entries that the receiver will never take, and a sentence about each of the first of them. */
  refused: number;
  refusals: string[];
}

export type JobState = ListenerState | SenderState;

/** A job runs until it is stopped, its work is done, or its window closes. */
export interface SyslogMethods {
  /** The folder that a window offers for a store. */
  syslogFolder(params: null): string;
  /** Returns once every address is bound and the folder holds a file to open. */
  startListening(params: ListenRequest): ListenerState;
  startSending(params: SendRequest): SenderState;
  /** Waits until the job has changed since `revision`, or has ended. */
  awaitSyslogJob(params: { job: JobId; revision: number }): JobState;
  stopSyslogJob(params: { job: JobId }): null;
}
