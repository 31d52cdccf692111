import { ChevronDown, ChevronRight } from 'lucide-react';
import { Fragment, useCallback, useContext, useState } from 'react';
import type { StyleSpan } from '../../../../../shared/text/ansi-styles.ts';
import { findIgnoringCase, includesIgnoringCase } from '../../../../../shared/text/fold-case.ts';
import { useAsync } from '../../../../ui/state/use-async.ts';
import { MarkedText } from '../../../../ui/text/marked-text.tsx';
import { HighlightedValue, wordsIn, type HighlightedText } from './highlighted-words.ts';
import type { Part } from './split-text.ts';

const MAX_MARKS = 500;
const MAX_NAME_LENGTH = 300;
/** Each break is an element, so the frames of a longer trace wrap anywhere. */
const MAX_BROKEN_LINES = 200;
const FRAME_BREAKS = /[./(\\]/g;
/** Folding a single frame would save no line. */
const MIN_FOLDED_FRAMES = 2;

interface TextProps {
  text: string;
  /** What the panel's search box holds. */
  search: string;
  /** Of a longer text, in which this one is at `start`. */
  styles?: readonly StyleSpan[];
  start?: number;
}

/** With `breakAfter`, a long name wraps after those characters and not within a word. */
export function SearchedText({ text, search, styles = [], start, breakAfter }: TextProps & { breakAfter?: RegExp }) {
  const words = wordsIn(useContext(HighlightedValue), text, start);
  const offset = start ?? 0;
  const own = styles
    .filter(([from, until]) => until > offset && from < offset + text.length)
    .map(([from, until, style]): StyleSpan => [from - offset, until - offset, style]);
  const marks = findIgnoringCase(text, search, MAX_MARKS);
  const found = breakAfter && text.length <= MAX_NAME_LENGTH ? [...text.matchAll(breakAfter)] : [];
  const breaks = [
    0,
    ...found.map(({ index }) => index + 1).filter((at) => !marks.some(([from, until]) => from < at && at < until)),
  ];
  return breaks.map((from, index) => (
    <Fragment key={from}>
      {index > 0 && <wbr />}
      <MarkedText text={text} marks={marks} styles={own} words={words} from={from} until={breaks[index + 1]} />
    </Fragment>
  ));
}

/** Indenting would hide a match that spans two tokens, so the text is then shown as it was written. */
function Indented({ text, pretty, search }: TextProps & { pretty: string }) {
  const hidesMatch = search !== '' && includesIgnoringCase(text, search) && !includesIgnoringCase(pretty, search);
  return (
    <span className="pretty-block">
      <SearchedText text={hidesMatch ? text : pretty} search={search} />
    </span>
  );
}

function Sql({ text, search }: TextProps) {
  const { value, fresh } = useAsync(useCallback(async () => (await import('./indent-sql.ts')).indentSql(text), [text]));
  return <Indented text={text} pretty={(fresh && value) || text} search={search} />;
}

function TraceLines({ lines, libraryFrames, ...props }: TextProps & Extract<Part, { kind: 'trace' }>) {
  const [isOpened, setOpened] = useState(false);
  const isFoldable = libraryFrames >= MIN_FOLDED_FRAMES;
  const isOpen = !isFoldable || isOpened || (props.search !== '' && includesIgnoringCase(props.text, props.search));
  const starts = [props.start];
  for (const line of lines) starts.push(starts.at(-1)! + line.length);
  return (
    <>
      {isFoldable && (
        <button className="trace-fold" aria-expanded={isOpen} onClick={() => setOpened(!isOpen)}>
          {isOpen ? <ChevronDown size={12} /> : <ChevronRight size={12} />}
          {libraryFrames} library frames
        </button>
      )}
      {isOpen &&
        lines.map((line, index) => (
          <span key={index} className={libraryFrames > 0 ? 'trace-line muted' : 'trace-line'}>
            <SearchedText
              {...props}
              text={line}
              start={starts[index]}
              breakAfter={lines.length <= MAX_BROKEN_LINES ? FRAME_BREAKS : undefined}
            />
          </span>
        ))}
    </>
  );
}

interface Props extends Pick<TextProps, 'search' | 'styles'> {
  parts: readonly Part[];
  highlighted?: HighlightedText;
}

export function PrettyText({ parts, highlighted, ...props }: Props) {
  const drawn = parts.map((part) => {
    if (part.kind === 'trace') return <TraceLines key={part.start} {...props} {...part} />;
    if (part.kind === 'data') return <Indented key={part.start} {...props} {...part} />;
    if (part.kind === 'sql') return <Sql key={part.start} {...props} {...part} />;
    return <SearchedText key={part.start} {...props} {...part} />;
  });
  return <HighlightedValue.Provider value={highlighted}>{drawn}</HighlightedValue.Provider>;
}
