import type { FormatMistake } from '../../../../shared/api/format-model.ts';

interface Props {
  text: string;
  mistakes: readonly FormatMistake[];
  onType(text: string): void;
}

/** Keys, and in patterns the names of groups. */
const EMPHASISED = /(^\s*(?:- )?[\w.]+:|\(\?P?<\w+>)/;

/** The text area lies, unseen but for its caret, on a copy of its text that gives the numbers, colours and height. */
export function FormatText({ text, mistakes, onType }: Props) {
  return (
    <div className="format-text">
      <div className="format-layers">
        <div aria-hidden>
          {text.split('\n').map((line, index) => (
            <div
              key={index}
              className="format-line"
              data-mistaken={mistakes.some((one) => one.line === index + 1) || undefined}
            >
              {line.split(EMPHASISED).map((part, place) =>
                place % 2 === 0 ? (
                  part
                ) : (
                  <span key={place} className={part.startsWith('(') ? 'format-group' : 'muted'}>
                    {part}
                  </span>
                ),
              )}
            </div>
          ))}
        </div>
        <textarea
          autoFocus
          aria-label="Format file"
          aria-invalid={mistakes.length > 0}
          aria-describedby="format-mistakes"
          spellCheck={false}
          value={text}
          onChange={({ target }) => onType(target.value)}
        />
      </div>
    </div>
  );
}
