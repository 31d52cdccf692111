import { Braces, Copy } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import type { StyleSpan } from '../../../../shared/text/ansi-styles.ts';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { copyValue } from './copy-value.ts';
import { FieldName } from './field-row.tsx';
import type { HighlightedText } from './pretty/highlighted-words.ts';
import { PrettyText } from './pretty/pretty-text.tsx';
import { asWritten, splitText } from './pretty/split-text.ts';

interface Props {
  title: string;
  /** What its buttons call it. */
  name: string;
  /** What is copied. */
  text: string;
  /** What is drawn, if the text has colour codes. */
  plain?: string;
  spans?: StyleSpan[];
  highlighted?: HighlightedText;
  search: string;
  startsPretty: boolean;
  /** Further buttons. */
  children?: ReactNode;
}

/** A text at the panel's full width. */
export function TextSection(props: Props) {
  const { title, name, text, plain = text, spans, highlighted, search, startsPretty, children } = props;
  const [isPretty, setPretty] = useState(startsPretty);
  const parts = useMemo(() => splitText(plain), [plain]);
  return (
    <div className="entry-section">
      <div className="entry-heading">
        <h3>
          <FieldName name={title} search="" />
        </h3>
        {children}
        {parts.some(({ kind }) => kind !== 'plain') && (
          <IconButton
            icon={Braces}
            label={`Pretty-print ${name}`}
            aria-pressed={isPretty}
            onClick={() => setPretty(!isPretty)}
          />
        )}
        <IconButton icon={Copy} label={`Copy ${name}`} onClick={() => copyValue(name, text)} />
      </div>
      <pre className="entry-text" role="group" aria-label={title} tabIndex={0}>
        <PrettyText
          parts={isPretty ? parts : asWritten(plain)}
          search={search}
          styles={spans}
          highlighted={highlighted}
        />
      </pre>
    </div>
  );
}
