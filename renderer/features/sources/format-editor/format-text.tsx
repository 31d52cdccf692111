import type { FormatError } from '../../../../shared/api/format-model.ts';

interface Props {
  text: string;
  errors: readonly FormatError[];
  onType(text: string): void;
}

/** Keys, and in patterns the names of groups. */
const EMPHASISED = /(^\s*(?:- )?[\w.]+:|\(\?P?<\w+>)/;

/** A transparent text area overlays a copy of its text, which provides the line numbers, colours and height. */
export function FormatText({ text, errors, onType }: Props) {
  return (
    <div className="format-text">
      <div className="format-layers">
        <div aria-hidden>
          {text.split('\n').map((line, index) => (
            <div
              key={index}
              className="format-line"
              data-invalid={errors.some((one) => one.line === index + 1) || undefined}
            >
              {line.split(EMPHASISED).map((part, partIndex) =>
                partIndex % 2 === 0 ? (
                  part
                ) : (
                  <span key={partIndex} className={part.startsWith('(') ? 'format-group' : 'muted'}>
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
          aria-invalid={errors.length > 0}
          aria-describedby="format-errors"
          spellCheck={false}
          value={text}
          onChange={({ target }) => onType(target.value)}
        />
      </div>
    </div>
  );
}
