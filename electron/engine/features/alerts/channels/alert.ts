// An alert to be delivered, and the renderings of it that several channels share.
import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { sanitise, oneLine, truncate } from '../../../../../shared/alerts/sanitise-text.ts';
import { MAX_SAMPLES, type Firing } from '../../../../../shared/alerts/rule-timer.ts';
import { describeAlert, type AlertKind, type Condition } from '../../../../../shared/alerts/rule.ts';
import { describeCount } from '../../../../../shared/text/describe-count.ts';
import type { SliceEntry } from '../../../query/select/read-entries.ts';
import { entryAsJson } from '../../../output/writers/write-jsonl.ts';

export interface Alert {
  /** The same in each attempt, so that a receiver can deduplicate. */
  id: string;
  rule: { name: string; query: string; when: Condition };
  kind: AlertKind | 'test';
  time: Date;
  count: number;
  samples: SliceEntry[];
}

export function alertOf(rule: Alert['rule'], firing: Firing<SliceEntry> | 'test'): Alert {
  const content = firing === 'test' ? { kind: firing, count: 0, samples: [] } : firing;
  return { id: randomUUID(), rule, time: new Date(), ...content };
}

/** For a rule that was made in the window. */
export const ruleNameOf = (query: string, logName: string): string =>
  oneLine(query ? `${query} in ${logName}` : logName, 120);

/** Combines two alerts of the same rule into one. */
export const joinAlerts = (earlier: Alert, later: Alert): Alert => ({
  ...later,
  id: randomUUID(),
  kind: later.kind === 'match' ? 'digest' : later.kind,
  count: earlier.count + later.count,
  samples: [...earlier.samples, ...later.samples].slice(0, MAX_SAMPLES),
});

export const summaryOf = ({ kind, count, rule }: Alert): string =>
  kind === 'test' ? 'a test; nothing has happened' : describeAlert({ kind, count }, rule.when);

/** Holds no text from a log. */
export const headlineOf = (alert: Alert): string => `${alert.rule.name}: ${summaryOf(alert)}`;

export const previewOf = ({ samples: [first] }: Pick<Alert, 'samples'>): string =>
  first ? oneLine(first.message || first.raw) : '';

export function alertAsJson(alert: Alert): string {
  const { id, rule, kind, time, count, samples } = alert;
  const facts = {
    rule: rule.name,
    count,
    kind,
    summary: summaryOf(alert),
    query: rule.query,
    time,
    host: hostname(),
    id,
  };
  return `${JSON.stringify(facts).slice(0, -1)},"entries":[${samples.map(entryAsJson).join(',')}]}`;
}

/** Enough for the last line of `entriesAsText`. */
const FOOTER_LENGTH = 40;

/** As many whole entries as fit in `max` characters once escaped, or else the beginning of the first. */
export function entriesAsText({ samples, count }: Alert, max: number, escape = (text: string): string => text): string {
  const parts: string[] = [];
  let remaining = max - FOOTER_LENGTH;
  for (const { raw, wholeText } of samples) {
    const text = escape(sanitise(raw)) + (wholeText ? '…' : '');
    if (text.length >= remaining && parts.length > 0) break;
    // Truncation must not leave half an HTML entity.
    parts.push(text.length > remaining ? truncate(text, remaining).replace(/&[a-z]{0,3}…$/, '…') : text);
    remaining -= text.length + 1;
  }
  if (count > parts.length) parts.push(`… and ${describeCount(count - parts.length)} more`);
  return parts.join('\n');
}
