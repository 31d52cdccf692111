export const SENSITIVE_KINDS = ['email', 'ip', 'mac', 'card', 'user', 'secret'] as const;

export type SensitiveKind = (typeof SENSITIVE_KINDS)[number];

/** A range of text to mask. */
export interface Span {
  start: number;
  end: number;
  kind: SensitiveKind;
  /** What it stands for, however it is spelled or escaped there. Equal values get equal placeholders. */
  value: string;
  /** It is a number in JSON, so its placeholder needs quotes. */
  needsQuotes?: boolean;
  /** Only the words around it suggest what it is, which is too weak a reason to mask it in other entries. */
  isGuess?: boolean;
}

export const spanAt = (start: number, text: string, kind: SensitiveKind, value = text): Span => ({
  start,
  end: start + text.length,
  kind,
  value,
});

export const textBefore = (text: string, at: number, length: number): string =>
  text.slice(Math.max(0, at - length), at);

export const moved = (spans: Span[], by: number): Span[] =>
  spans.map((span) => ({ ...span, start: span.start + by, end: span.end + by }));

/** Sorts spans and merges overlapping ones. The first and longest absorbs the other, so no part of either shows. */
export function disjoint(spans: Span[]): Span[] {
  if (spans.length < 2) return spans;
  const result: Span[] = [];
  for (const span of spans.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    const last = result.at(-1);
    if (!last || span.start >= last.end) result.push(span);
    else if (span.end > last.end) result[result.length - 1] = { ...last, end: span.end };
  }
  return result;
}

/** As `matchAll`, which copies the expression at every call. `pattern` is global and never matches nothing. */
export function matchesOf(pattern: RegExp, text: string): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) matches.push(match);
  return matches;
}
