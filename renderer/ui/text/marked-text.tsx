import type { CSSProperties, ReactNode } from 'react';
import type { Mark } from '../../../shared/api/model.ts';
import type { WordHighlight } from '../../../shared/api/workspace-model.ts';
import type { StyleSpan, TextStyle } from '../../../shared/text/ansi-styles.ts';
import { showHidden } from './show-hidden.ts';
import './ansi.css';

/** Cuts the part of `text` from `from` to `until` into parts that are wholly marked or wholly unmarked. */
export function splitByMarks(text: string, marks: readonly Mark[], from = 0, until = text.length) {
  const parts: { start: number; text: string; marked: boolean }[] = [];
  let done = from;
  const take = (end: number, marked: boolean): void => {
    const stop = Math.min(end, until);
    if (stop <= done) return;
    parts.push({ start: done, text: text.slice(done, stop), marked });
    done = stop;
  };
  for (const [start, end] of marks.toSorted((one, other) => one[0] - other[0])) {
    take(start, false);
    take(end, true);
  }
  take(until, false);
  return parts;
}

interface Props {
  text: string;
  marks: readonly Mark[];
  styles?: readonly StyleSpan[];
  /** In order, and none overlaps another. */
  words?: readonly WordHighlight[];
  from?: number;
  until?: number;
}

const ATTRIBUTES = ['bold', 'dim', 'italic', 'underline', 'strike'] as const;
const DEFAULT_INVERSE_BACKGROUND = '#808080';

function Styled({ style, children }: { style: TextStyle; children: ReactNode }) {
  const foreground = style.inverse ? style.background : style.colour;
  const background = style.inverse ? (style.colour ?? DEFAULT_INVERSE_BACKGROUND) : style.background;
  const attributes = [
    ...ATTRIBUTES.filter((name) => style[name]),
    foreground && 'foreground',
    background && 'background',
  ].filter(Boolean);
  return (
    <span
      data-ansi={attributes.join(' ')}
      style={{ '--foreground': foreground, '--background': background } as CSSProperties}
    >
      {children}
    </span>
  );
}

type Draw = (from: number, until: number) => ReactNode[];

/** Draws a range with `inner`, and wraps the parts of it that `spans` cover. */
function withSpans<Value>(
  spans: readonly (readonly [start: number, end: number, value: Value])[],
  wrap: (value: Value, key: number, children: ReactNode[]) => ReactNode,
  inner: Draw,
): Draw {
  if (spans.length === 0) return inner;
  return (from, until) => {
    const parts: ReactNode[] = [];
    let done = from;
    for (const [spanStart, spanEnd, value] of spans) {
      const [start, end] = [Math.max(spanStart, from), Math.min(spanEnd, until)];
      if (start >= end) continue;
      parts.push(...inner(done, start), wrap(value, start, inner(start, end)));
      done = end;
    }
    return [...parts, ...inner(done, until)];
  };
}

const wrapWord = (colour: string, key: number, children: ReactNode[]) => (
  <span key={key} className="highlighted-word" data-highlight={colour}>
    {children}
  </span>
);

const wrapStyle = (style: TextStyle, key: number, children: ReactNode[]) => (
  <Styled key={key} style={style}>
    {children}
  </Styled>
);

/** Text with ANSI styles, highlighted words and search matches. Each is nested in the one before, and so shows over it. */
export function MarkedText({ text, marks, styles = [], words = [], from = 0, until = text.length }: Props) {
  const shown = showHidden(text);
  const marked: Draw = (start, end) =>
    splitByMarks(shown, marks, start, end).map((part) =>
      part.marked ? <mark key={part.start}>{part.text}</mark> : part.text,
    );
  return withSpans(styles, wrapStyle, withSpans(words, wrapWord, marked))(from, until);
}
