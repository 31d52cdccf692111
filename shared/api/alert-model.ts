import type { AlertKind, Timing } from '../alerts/rule.ts';
import type { Level } from '../entry/level.ts';
import type { Micros } from '../time/micros.ts';
import type { FileRequest } from './launch.ts';
import type { LogId } from './model.ts';

export type AlertId = number;

/** A rule on an open log. */
export interface AlertSpec extends Timing {
  log: LogId;
  query: string;
  /** The sets whose entries do not count. */
  hidden?: number[];
  /** Where it goes besides the window. See shared/alerts/channel-address.ts. */
  notify?: string[];
  /** Whether the entries that go there are redacted. */
  redact?: boolean;
}

/** `files` is what the log was opened from. */
export type RuleRequest = AlertSpec & { files: FileRequest };

export interface AlertFiring {
  kind: AlertKind;
  time: Micros;
  count: number;
  /** Of the first match, on one line. */
  level: Level | null;
  preview: string;
}

export interface AlertState {
  id: AlertId;
  firings: number;
  last: AlertFiring | null;
  /** Why some entries went unchecked, if any did. */
  fault: string | null;
  /** Its addresses, without their secrets. */
  channels?: string[];
  /** Why an alert has not reached one of them. */
  deliveryError?: string | null;
}
