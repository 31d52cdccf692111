// Settings that take parts of an alert, as in '{rule} on {host}'.
import { hostname } from 'node:os';
import { oneLine } from '../../../../../shared/alerts/sanitise-text.ts';
import { previewOf, summaryOf, type Alert } from './alert.ts';
import type { ChannelSettings } from './channel-settings.ts';

const MAX_PART_LENGTH = 200;
const PLACEHOLDER = /\{([^{}]*)\}/g;
const FIELD = 'fields.';
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** `message`, `level`, `source` and the fields are those of the first match. */
const PARTS: Record<string, (alert: Alert) => string | number | null | undefined> = {
  rule: ({ rule }) => rule.name,
  query: ({ rule }) => rule.query,
  kind: ({ kind }) => kind,
  count: ({ count }) => count,
  summary: summaryOf,
  id: ({ id }) => id,
  host: hostname,
  message: previewOf,
  level: ({ samples }) => samples[0]?.level,
  source: ({ samples }) => samples[0]?.source,
};

/** `escape` is applied to each part, and not to the text around them. A part that the alert lacks is empty. */
export type Template = (alert: Alert, escape?: (part: string) => string) => string;

function partOf(alert: Alert, name: string): string {
  const part = name.startsWith(FIELD) ? alert.samples[0]?.fields.get(name.slice(FIELD.length)) : PARTS[name]?.(alert);
  return oneLine(String(part ?? ''), MAX_PART_LENGTH);
}

export const hasPlaceholder = (written: string | number): boolean => String(written).search(PLACEHOLDER) >= 0;

/** NaN unless the text is a finite decimal number. */
export const numberOf = (text: string): number => (NUMBER.test(text) && Number.isFinite(+text) ? +text : NaN);

export function readTemplate(settings: ChannelSettings, key: string, written: string | number): Template {
  const template = String(written);
  const names = [...template.matchAll(PLACEHOLDER)].map(([, name]) => name!);
  if (names.some((name) => !name.startsWith(FIELD) && !Object.hasOwn(PARTS, name)))
    settings.report(key, `may have only these in braces: ${Object.keys(PARTS).join(', ')} and ${FIELD}NAME`);
  return (alert, escape = (part) => part) =>
    template.replace(PLACEHOLDER, (_placeholder, name: string) => escape(partOf(alert, name)));
}

/** The result is NaN for an alert that does not make it a number. */
export function readNumberTemplate(settings: ChannelSettings, key: string, written: string | number) {
  if (!hasPlaceholder(written) && Number.isNaN(numberOf(String(written))))
    settings.report(key, "must be a number, or a part of the alert such as '{count}' or '{fields.took}'");
  const template = readTemplate(settings, key, written);
  return (alert: Alert): number => numberOf(template(alert));
}
