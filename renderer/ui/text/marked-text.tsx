import type { CSSProperties, ReactNode } from 'react';
import type { Mark } from '../../../shared/api/model.ts';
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

/** Text with ANSI styles and search matches. A `<mark>` is nested inside the style, so that it keeps its own colours. */
export function MarkedText({ text, marks, styles = [], from = 0, until = text.length }: Props) {
  const shown = showHidden(text);
  const marked = (start: number, end: number): ReactNode[] =>
    splitByMarks(shown, marks, start, end).map((part) =>
      part.marked ? <mark key={part.start}>{part.text}</mark> : part.text,
    );
  const parts: ReactNode[] = [];
  let done = from;
  for (const [spanStart, spanEnd, style] of styles) {
    const [start, end] = [Math.max(spanStart, from), Math.min(spanEnd, until)];
    if (start >= end) continue;
    parts.push(
      ...marked(done, start),
      <Styled key={start} style={style}>
        {marked(start, end)}
      </Styled>,
    );
    done = end;
  }
  return [...parts, ...marked(done, until)];
}
